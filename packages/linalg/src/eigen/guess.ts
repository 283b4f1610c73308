// Where the lowest eigenvalues end, without any factors. For a random z with entries ±1, zᵀ f(A) z is on average the trace of
// f(A), and Lanczos's recurrence from z gives a Gauss rule for it. So the rule's weights count the eigenvalues near its nodes.

import { diagonalOf } from "../matrix/combine.ts";
import { scattered } from "../matrix/scattered.ts";
import type { Workspace } from "../runtime/workspace.ts";
import type { SparseMatrix } from "../sparse-matrix.ts";

const SAMPLES = 4;

/** Small cells get more mass, which hardly moves the lowest modes, until their ratio of stiffness to mass is this many times the mean. */
const STIFFEST = 4;

/** The diagonal α and the couplings β of a tridiagonal matrix. */
interface Recurrence {
  readonly alphas: number[];
  readonly betas: number[];
}

/**
 * A value with `count` eigenvalues of K x = λ M x below it, give or take half. Nothing if that takes more than
 * `mostSteps` products with K, as it does for a slender body, or if some unknown lacks stiffness or mass.
 */
export function guessEigenvalue(
  stiffness: SparseMatrix,
  mass: SparseMatrix,
  count: number,
  mostSteps: number,
  workspace: Workspace,
): number | undefined {
  const scaling = scalingOf(stiffness, mass);
  if (!scaling) return undefined;
  return workspace.borrow(0, () => {
    const step = startRecurrences(stiffness, scaling.scales, workspace);
    for (let steps = 1; steps <= mostSteps; steps++) {
      const recurrences = step();
      if (steps < 4) continue;
      const { nodes, weights } = meanRule(recurrences);
      const [first, second] = [stiffness.rows * weights[0], stiffness.rows * (weights[0] + weights[1])];
      // The first weight falls no faster than the third power of the steps, which it does in a bulky solid.
      if (!(nodes[0] > 0 && first * (steps / mostSteps) ** 3 < 2 * count)) return undefined;
      if (first > count) continue;
      if (!(second > count)) return undefined;
      // The sum of the weights up to a node is the count halfway to the next, in frequency.
      const [low, high] = [0, 1].map((k) => ((Math.sqrt(nodes[k]) + Math.sqrt(nodes[k + 1])) / 2) ** 2);
      return scaling.unit * low * (high / low) ** (Math.log(count / first) / Math.log(second / first));
    }
    return undefined;
  });
}

/** Σ Aᵢⱼ over both triangles, and Σ Aᵢᵢ. */
export function sumsOf(matrix: SparseMatrix, diagonal = diagonalOf(matrix)): { whole: number; trace: number } {
  const [upper, trace] = [sumOf(matrix.values), sumOf(diagonal)];
  return { whole: 2 * upper - trace, trace };
}

function sumOf(values: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < values.length; k++) sum += values[k];
  return sum;
}

/** Lumps the mass into a diagonal D. Returns 1 / √(unit · D), where the unit is a mean ratio of stiffness to mass. */
function scalingOf(stiffness: SparseMatrix, mass: SparseMatrix): { scales: Float64Array; unit: number } | undefined {
  const [springs, masses] = [diagonalOf(stiffness), diagonalOf(mass)];
  const { whole, trace } = sumsOf(mass, masses);
  const unit = sumOf(springs) / whole;
  const scales = new Float64Array(masses.length);
  for (let i = 0; i < scales.length; i++) {
    if (!(springs[i] > 0 && masses[i] > 0)) return undefined;
    scales[i] = 1 / Math.sqrt(Math.max((unit * masses[i] * whole) / trace, springs[i] / STIFFEST));
  }
  return unit > 0 ? { scales, unit } : undefined;
}

/** Returns what takes one more step from each sample. */
function startRecurrences(stiffness: SparseMatrix, scales: Float64Array, workspace: Workspace): () => Recurrence[] {
  const { rows, rowOffsets, columnIndices, values } = stiffness;
  const { kernels } = workspace;
  const pattern = [rows, workspace.store(rowOffsets), workspace.store(columnIndices)] as const;
  const [singles, coefficients] = [workspace.allocate(4 * values.length), workspace.allocate(8 * SAMPLES)];
  const vectors = [workspace.allocate(4 * SAMPLES * rows), workspace.allocate(4 * SAMPLES * rows)];
  kernels.roundScaled(...pattern, workspace.store(values), workspace.store(scales), singles);
  const viewOf = (address: number, length: number) => new Float32Array(workspace.memory.buffer, address, length);
  const start = scattered(viewOf(vectors[0], SAMPLES * rows));
  for (let k = 0, size = 1 / Math.sqrt(rows); k < start.length; k++) start[k] = start[k] < 0 ? -size : size;
  viewOf(vectors[1], SAMPLES * rows).fill(0);
  const latest = viewOf(coefficients, 2 * SAMPLES).fill(0);
  const recurrences = Array.from({ length: SAMPLES }, (): Recurrence => ({ alphas: [], betas: [] }));
  return () => {
    kernels.stepRecurrence(...pattern, singles, vectors[0], vectors[1], coefficients);
    vectors.reverse();
    for (const [lane, { alphas, betas }] of recurrences.entries()) {
      alphas.push(latest[lane]);
      betas.push(latest[SAMPLES + lane]);
    }
    return recurrences;
  };
}

/** The lowest three nodes of the samples' rules, and their weights. */
function meanRule(recurrences: readonly Recurrence[]): { nodes: number[]; weights: number[] } {
  const [nodes, weights] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  for (const recurrence of recurrences) {
    for (let k = 0; k < nodes.length; k++) {
      const node = nodeOf(recurrence, k);
      nodes[k] += node / recurrences.length;
      weights[k] += weightAt(recurrence, node) / recurrences.length;
    }
  }
  return { nodes, weights };
}

/** By bisection, on Sturm's count of the negative pivots. A node below zero gives zero. */
function nodeOf({ alphas, betas }: Recurrence, index: number): number {
  let [low, high] = [0, Math.max(...alphas) + 2 * Math.max(...betas)];
  for (let halving = 0; halving < 40; halving++) {
    const x = (low + high) / 2;
    let below = 0;
    for (let k = 0, pivot = 1; k < alphas.length; k++) {
      pivot = alphas[k] - x - (k > 0 ? betas[k - 1] ** 2 / pivot : 0);
      if (pivot < 0) below++;
    }
    if (below > index) high = x;
    else low = x;
  }
  return low;
}

/** Christoffel's 1 / Σ pₖ(x)², over the orthonormal polynomials. */
function weightAt({ alphas, betas }: Recurrence, x: number): number {
  let [before, present, sum] = [0, 1, 0];
  for (let k = 0; k < alphas.length; k++) {
    sum += present * present;
    [before, present] = [present, ((x - alphas[k]) * present - (k > 0 ? betas[k - 1] * before : 0)) / betas[k]];
  }
  return 1 / sum;
}
