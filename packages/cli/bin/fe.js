#!/usr/bin/env node
import { main } from "../dist/index.js";

// A reader such as `head` may stop listening, which is no reason to lose a run.
for (const stream of [process.stdout, process.stderr])
  stream.on("error", (error) => {
    if (error.code !== "EPIPE") throw error;
  });

process.exitCode = await main(process.argv.slice(2));
