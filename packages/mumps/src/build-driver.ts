import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { MpiError } from "./errors.ts";

const CURE = "On Debian, install gcc, libmumps-dev and openmpi-bin.";

/**
 * Returns the path of the driver, which is compiled on first use. Throws an MpiError if the tools for it are missing.
 */
export function buildDriver(): string {
  const launcher = spawnSync("mpirun", ["--version"], { encoding: "utf8" });
  if (launcher.error) throw new MpiError(`mpirun was not found. ${CURE}`);
  const source = fileURLToPath(new URL("../driver.c", import.meta.url));
  const hash = createHash("sha256").update(readFileSync(source)).update(launcher.stdout).digest("hex");
  const folder = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "fe");
  const driver = join(folder, `mumps-${hash.slice(0, 16)}`);
  if (existsSync(driver)) return driver;

  // Another run may be building it too, so it takes its name only when it is whole.
  const draft = `${driver}.${process.pid}`;
  try {
    mkdirSync(folder, { recursive: true });
  } catch (cause) {
    throw new MpiError(`${folder} cannot hold the MUMPS driver: set XDG_CACHE_HOME to another folder.`, { cause });
  }
  const compiler = spawnSync("mpicc", ["-O2", source, "-o", draft, "-ldmumps"], { encoding: "utf8" });
  if (compiler.status !== 0)
    throw new MpiError(
      `the MUMPS driver does not compile. ${CURE}\n${compiler.stderr?.trim() ?? "mpicc was not found."}`,
    );
  renameSync(draft, driver);
  return driver;
}
