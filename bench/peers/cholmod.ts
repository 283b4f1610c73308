import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { SparseMatrix } from "@fe/linalg";

/**
 * Times are in seconds. The first factorisation also pays for fresh memory; the second is what Newton's method sees.
 */
export interface SolverRun {
  readonly analyse: number;
  readonly factor: number;
  readonly refactor: number;
  readonly solve: number;
  /** The entries of L. */
  readonly entries: number;
  /** The load times the solution, to check that two solvers agree. */
  readonly work: number;
}

/** Compiles the driver and runs it on a positive definite matrix. Returns nothing without a compiler or CHOLMOD. */
export function runCholmod(matrix: SparseMatrix, load: Float64Array, threads: number): SolverRun | undefined {
  const directory = mkdtempSync(join(tmpdir(), "fe-cholmod-"));
  try {
    const driver = join(directory, "cholmod");
    const source = fileURLToPath(new URL("cholmod.c", import.meta.url));
    if (spawnSync("cc", ["-O2", source, "-o", driver, "-lcholmod"]).status !== 0) return undefined;

    const { rows, rowOffsets, columnIndices, values } = matrix;
    const arrays = [Int32Array.of(rows, values.length), rowOffsets, columnIndices, values, load];
    const input = Buffer.concat(
      arrays.map((array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength)),
    );
    // OpenBLAS must pick its own kernels, and CHOLMOD's OpenMP threads would only compete with OpenBLAS's.
    const env = {
      ...process.env,
      OPENBLAS_CORETYPE: undefined,
      OPENBLAS_L2_SIZE: undefined,
      OPENBLAS_NUM_THREADS: String(threads),
      OMP_THREAD_LIMIT: "1",
    };
    const { status, signal, stdout, stderr } = spawnSync(driver, { input, env, encoding: "utf8" });
    if (status !== 0) throw new Error(`CHOLMOD ended with ${signal ?? `status ${status}`}. ${stderr}`);
    return JSON.parse(stdout) as SolverRun;
  } finally {
    rmSync(directory, { recursive: true });
  }
}
