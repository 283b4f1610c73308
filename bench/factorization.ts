import { directSolver, type SparseMatrix } from "@fe/linalg";
import { runCholmod, type SolverRun } from "./peers/cholmod.ts";
import { THREADS } from "./peers/process.ts";

const YOUNG = 210_000;
const POISSON = 0.3;

/**
 * Factors the stiffness of a cube of `size`³ hexahedra, clamped at its base, with the direct solver and with CHOLMOD,
 * and prints the ratios. Returns both runs, unless CHOLMOD is missing. Throws if their solutions differ.
 */
export function benchmarkFactorization(
  size = 32,
): { ours: SolverRun; peer: SolverRun; difference: number } | undefined {
  const matrix = cubeStiffness(size);
  const load = new Float64Array(matrix.rows).fill(1);
  console.log(`Factorisation of block ${size}: ${matrix.rows} unknowns, ${THREADS} threads`);
  const ours = runDirectSolver(matrix, load);
  const peer = runCholmod(matrix, load, THREADS);

  const line = (name: string, cells: string[]) =>
    console.log(name.padEnd(16) + cells.map((cell) => cell.padStart(10)).join(""));
  line("", peer ? ["fe", "CHOLMOD", "ratio"] : ["fe"]);
  for (const key of ["analyse", "factor", "refactor", "solve", "entries"] as const) {
    const show = (run: SolverRun) => (key === "entries" ? run[key].toExponential(2) : run[key].toFixed(3));
    const comparison = peer ? [show(peer), (ours[key] / peer[key]).toFixed(2)] : [];
    line(key === "entries" ? "entries of L" : `${key} (s)`, [show(ours), ...comparison]);
  }
  line("memory (MiB)", [(ours.bytes / 2 ** 20).toFixed(0)]);
  if (!peer) {
    console.log("Skipped CHOLMOD: it needs a C compiler, and Debian's libsuitesparse-dev and libopenblas-dev.");
    return undefined;
  }
  const difference = Math.abs(ours.work / peer.work - 1);
  if (!(difference < 1e-9)) throw new Error(`The work of the load is ${ours.work}, but ${peer.work} by CHOLMOD.`);
  console.log(`The work of the load agrees to ${difference.toExponential(0)}.`);
  return { ours, peer, difference };
}

function runDirectSolver(matrix: SparseMatrix, load: Float64Array): SolverRun & { bytes: number } {
  const bytesBefore = process.memoryUsage.rss();
  const [factorization, analyse] = timed(() => directSolver({ threads: THREADS }).analyse(matrix));
  const [, factor] = timed(() => factorization.factor(matrix.values));
  const [, refactor] = timed(() => factorization.factor(matrix.values));
  // CHOLMOD does not refine either.
  const [solution, solve] = timed(() => factorization.solve(load, { refine: false }));
  // The solver returns no page before `dispose`, so this is its peak.
  const bytes = process.memoryUsage.rss() - bytesBefore;
  factorization.dispose();
  const work = solution.reduce((sum, value, row) => sum + value * load[row], 0);
  return { analyse, factor, refactor, solve, entries: factorization.cost.entries, work, bytes };
}

function timed<Result>(action: () => Result): [result: Result, seconds: number] {
  const start = performance.now();
  return [action(), (performance.now() - start) / 1000];
}

/**
 * The unit cube without the nodes of its base. Every pair of nodes in a cell has a full 3 × 3 block, zeros included.
 */
function cubeStiffness(size: number): SparseMatrix {
  const side = size + 1;
  const rows = 3 * side * side * size;
  const nodePairs = (3 * side - 2) ** 2 * (3 * size - 2);
  const rowOffsets = new Int32Array(rows + 1);
  const columnIndices = new Int32Array((9 * nodePairs + rows) / 2);
  const values = new Float64Array(columnIndices.length);
  for (let row = 0, count = 0; row < rows; row++) {
    const node = Math.floor(row / 3);
    const at = [node % side, Math.floor(node / side) % side, Math.floor(node / side ** 2) + 1];
    // Of the 27 steps to a neighbour, those from the middle one on lead to the node itself and to later ones.
    for (let code = 13; code < 27; code++) {
      const step = [(code % 3) - 1, (Math.floor(code / 3) % 3) - 1, Math.floor(code / 9) - 1];
      if (at.some((index, axis) => index + step[axis] < 0 || index + step[axis] > size)) continue;
      const first = 3 * (node + step[0] + side * (step[1] + side * step[2]));
      for (let column = Math.max(first, row); column < first + 3; column++) {
        columnIndices[count] = column;
        values[count++] = stiffnessBetween(size, at, step, row % 3, column % 3);
      }
    }
    rowOffsets[row + 1] = count;
  }
  return { rows, columns: rows, rowOffsets, columnIndices, values, symmetric: true };
}

/** K(a i, b j) = ∫ λ ∂ᵢNa ∂ⱼNb + μ ∂ⱼNa ∂ᵢNb + μ δᵢⱼ ∇Na · ∇Nb, for node a `at` a grid point and b one `step` away. */
function stiffnessBetween(size: number, at: number[], step: number[], i: number, j: number): number {
  const mu = YOUNG / (2 * (1 + POISSON));
  const lambda = (2 * mu * POISSON) / (1 - 2 * POISSON);
  const integral = (ofA: number, ofB: number) => {
    let product = 1;
    for (let axis = 0; axis < 3; axis++) product *= hatIntegral(size, at[axis], step[axis], axis === ofA, axis === ofB);
    return product;
  };
  const trace = i === j ? integral(0, 0) + integral(1, 1) + integral(2, 2) : 0;
  return lambda * integral(i, j) + mu * (integral(j, i) + trace);
}

/**
 * Trilinear shape functions are products of hats. This integrates the hats at `index` and `index + step`, or their
 * slopes.
 */
function hatIntegral(size: number, index: number, step: number, slopeOfA: boolean, slopeOfB: boolean): number {
  let sum = 0;
  for (let cell = Math.max(0, index - 1, index + step - 1); cell <= Math.min(size - 1, index, index + step); cell++) {
    const a = slopeOfA ? (index === cell ? -size : size) : 1 / 2;
    const b = slopeOfB ? (index + step === cell ? -size : size) : 1 / 2;
    sum += (slopeOfA || slopeOfB ? a * b : step === 0 ? 1 / 3 : 1 / 6) / size;
  }
  return sum;
}
