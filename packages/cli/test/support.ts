import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterEach, beforeEach } from "vitest";

export const FE = join(import.meta.dirname, "../bin/fe.js");

/** Gives each test an empty folder to run the real command in. */
export function workplace() {
  const place = {
    cwd: "",
    fe: (...args) => spawnSync(process.execPath, [FE, ...args], { cwd: place.cwd, encoding: "utf8" }),
    read: (file) => readFileSync(join(place.cwd, file)),
    list: (folder) => readdirSync(join(place.cwd, folder)),
    write(file, content) {
      mkdirSync(dirname(join(place.cwd, file)), { recursive: true });
      const isRaw = typeof content === "string" || content instanceof Uint8Array;
      writeFileSync(join(place.cwd, file), isRaw ? content : JSON.stringify(content));
    },
  };
  beforeEach(() => {
    place.cwd = mkdtempSync(join(tmpdir(), "fe-cli-"));
  });
  afterEach(() => rmSync(place.cwd, { recursive: true }));
  return place;
}
