import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { afterEach, describe, expect, test, vi } from "vitest";
import { directSolver, multiply, OutOfMemoryError, type SparseMatrix } from "../src/index.ts";
import { Blocks } from "../src/iterative/blocks.ts";
import { kernelModule } from "../src/runtime/kernels.ts";
import { Team } from "../src/runtime/team.ts";
import { ADDRESS_LIMIT, Workspace } from "../src/runtime/workspace.ts";
import * as workers from "../src/threads.ts";
import { type Entry, fromEntries, laplacian, randomVector, relativeError, unsymmetric } from "./matrices.ts";

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

const join = (vectors: Float64Array[]) => Float64Array.from(vectors.flatMap((vector) => [...vector]));

/** Solves for nine known solutions, in several rounds, so that a worker has the time to join in. */
function solveKnown(matrix: SparseMatrix, threads: number, rounds = 1): Float64Array {
  const known = Array.from({ length: 9 }, (_, seed) => randomVector(matrix.rows, seed));
  const factorization = directSolver({ threads }).analyse(matrix);
  for (let round = 0; round < rounds; round++) factorization.factor(matrix.values);
  const solutions = factorization.solve(join(known.map((vector) => multiply(matrix, vector))), { refine: false });
  factorization.dispose();
  expect(relativeError(solutions, join(known))).toBeLessThan(1e-8);
  return solutions;
}

/**
 * Makes orderings and factorisations start at a high address. The pages below are never written, and so cost nothing.
 */
function startAt(address: number): void {
  const acquire = Workspace.acquire;
  vi.spyOn(Workspace, "acquire").mockImplementation((shared) => {
    const workspace = acquire(shared);
    workspace.allocate(address - workspace.end);
    return workspace;
  });
}

const large = laplacian(26, 26, 26, 0.7);

describe("threads", () => {
  test.each([
    ["L D Lᵀ", large],
    ["L D U", unsymmetric(large)],
  ])("%s gives the same solutions on any number", (_name, matrix) => {
    const started = vi.spyOn(workers, "startWorker");
    const alone = solveKnown(matrix, 1);
    expect(started).not.toHaveBeenCalled();
    expect(relativeError(solveKnown(matrix, 3, 3), alone)).toBeLessThan(1e-11);
    expect(started).toHaveBeenCalledTimes(2);
  });

  test.each([
    ["L D Lᵀ", 2, large],
    ["L D U", 3, unsymmetric(large)],
  ])("%s shares out even a single load among %i", (_name, threads, matrix) => {
    const factorization = directSolver({ threads }).analyse(matrix);
    for (let round = 0; round < 3; round++) factorization.factor(matrix.values);
    for (const count of [1, 3, 4, 1]) {
      const known = Array.from({ length: count }, (_, seed) => randomVector(matrix.rows, count + seed));
      const loads = join(known.map((vector) => multiply(matrix, vector)));
      expect(relativeError(factorization.solve(loads, { refine: false }), join(known))).toBeLessThan(1e-8);
    }
    factorization.dispose();
  });

  test("small work starts none", () => {
    const started = vi.spyOn(workers, "startWorker");
    solveKnown(laplacian(14, 14, 14), 4);
    expect(started).not.toHaveBeenCalled();
  });

  test("without shared memory, one thread does the work", () => {
    const started = vi.spyOn(workers, "startWorker");
    vi.stubGlobal("SharedArrayBuffer", undefined);
    solveKnown(large, 2);
    expect(started).not.toHaveBeenCalled();
  });

  test("one that starts late leaves the job of those at work alone", () => {
    const workspace = Workspace.acquire(true);
    const { memory, kernels } = workspace;
    const statics = () => new Uint8Array(memory.buffer, 0, kernels.firstFreeAddress()).slice();
    const idle = statics();
    new Blocks(new Team(workspace, 1), 0, 0).reserve(0).round();
    const atWork = statics();
    expect(atWork).not.toEqual(idle);
    new WebAssembly.Instance(kernelModule(true), { env: { memory } });
    expect(statics()).toEqual(atWork);
  });

  test("nobody waits for a worker that never starts", () => {
    vi.spyOn(workers, "startWorker").mockImplementation(() => {});
    solveKnown(large, 2);
  });
});

describe("memory", () => {
  test.each([2 ** 31 - 2 ** 23, 3.5 * 2 ** 30])("addresses from %i on work", (address) => {
    startAt(address);
    solveKnown(large, 2, 2);
  });

  test("factors beyond the address space are refused by the analysis, with their size", () => {
    const size = 40_000;
    const arrow = fromEntries(
      size,
      Array.from({ length: size }, (_, column): Entry => [0, column, 1]),
      true,
    );
    const solver = directSolver({ ordering: () => Int32Array.from({ length: size }, (_, index) => index) });
    expect(() => solver.analyse(arrow)).toThrow("needs at least 6104 MiB, but WebAssembly addresses only 4096 MiB");
  });

  test("delayed pivots get the room that they need, or fail cleanly", () => {
    // Without a diagonal, the leaves of a star all wait for its centre, in one dense front.
    const size = 900;
    const star = fromEntries(
      size,
      Array.from({ length: 2 * size }, (_, k): Entry => [k >> 1, k % 2 ? k >> 1 : 0, 1]),
      true,
    );
    const hollow = star.values.map((value, entry) => (entry < size ? value : 0));
    expect(directSolver().analyse(star).factor(hollow).inertia).toEqual({ positive: 1, negative: 1, zero: size - 2 });

    startAt(ADDRESS_LIMIT - 2 ** 21);
    const cramped = directSolver().analyse(star);
    expect(() => cramped.factor(hollow)).toThrow(OutOfMemoryError);
    expect(() => cramped.solve(new Float64Array(size))).toThrow("call factor first");
    expect(cramped.factor(star.values).nullPivots).toEqual([]);
  });

  test("memory that the system refuses is reported", () => {
    vi.spyOn(WebAssembly.Memory.prototype, "grow").mockImplementation(() => {
      throw new RangeError("Unable to grow instance memory");
    });
    expect(() => directSolver({ threads: 2 }).analyse(large)).toThrow("the system does not grant");
  });
});

test("with fused multiply-add, a process solves, gets its memory back, and exits with a worker alive", () => {
  const flags = Number.parseInt(process.versions.node, 10) < 22 ? ["--experimental-wasm-relaxed-simd"] : [];
  const script = fileURLToPath(new URL("separate-process.ts", import.meta.url));
  const output = execFileSync(process.execPath, [...flags, "--import", "tsx", script], {
    encoding: "utf8",
    timeout: 100_000,
  });
  // The eigenvalues are about (π / 31)² (i² + j² + k²), and seven of those sums, 3, 6 and 9, lie below the shift.
  expect(JSON.parse(output).inertia.negative).toBe(7);
  expect(JSON.parse(output).error).toBeLessThan(1e-10);
});
