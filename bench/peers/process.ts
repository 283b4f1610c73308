import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** What every solver gets. */
export const THREADS = 2;

/** A whole process that has solved a problem. */
export interface Run {
  readonly seconds: number;
  /** Its peak. NaN without GNU time. */
  readonly mebibytes: number;
  /** In the order of the problem's. */
  readonly answers: readonly number[];
}

/** Lends some work a temporary folder. */
export async function inFolder<Result>(work: (folder: string) => Result | Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), "fe-bench-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function succeeds(command: string, ...args: string[]): boolean {
  return spawnSync(command, args).status === 0;
}

const measures = succeeds("time", "-f", "%M", "true");

/** Runs a command in a folder, and throws if it fails. OpenBLAS is left to pick its own kernels. */
export function runProcess(folder: string, command: readonly string[], settings: Record<string, number> = {}) {
  const own = Object.entries(settings).map(([name, value]) => [name, String(value)]);
  const env = { ...process.env, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined, ...Object.fromEntries(own) };
  const [program, ...args] = measures ? ["time", "-f", "%M", "-o", "peak.txt", ...command] : command;
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd: folder,
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${command.join(" ")} failed:\n${`${stdout}${stderr}`.slice(-2000)}`);
  const mebibytes = measures ? Number(readFileSync(join(folder, "peak.txt"), "utf8")) / 1024 : Number.NaN;
  return { seconds, mebibytes, stdout };
}
