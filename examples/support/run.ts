// Runs the example whose name has this number or word in it.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";

const names = readdirSync("examples").filter((file) => /^\d\d-.*\.ts$/.test(file));
const wanted = process.argv[2]?.replace(/^\d$/, "0$&");
const name = wanted && names.find((file) => file.includes(wanted));
if (!name) console.error(`Name one of these, or give its number:\n${names.join("\n")}`);
process.exitCode = name
  ? (spawnSync(process.execPath, ["--import", "tsx", `examples/${name}`], { stdio: "inherit" }).status ?? 1)
  : 2;
