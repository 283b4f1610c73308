import { directSolver } from "../direct/direct-solver.ts";
import { diagonalOf } from "../matrix/combine.ts";
import { multiply } from "../matrix/multiply.ts";
import type { SparseMatrix } from "../sparse-matrix.ts";

const MOST_ITERATIONS = 1000;

/**
 * Solves a positive system that its diagonal conditions well, such as one with a mass matrix, by conjugate gradients.
 * An unknown without a diagonal stays zero. `shift` adds that share of the diagonal, for a matrix that may be singular.
 * One that does not converge is factored instead.
 */
export function solveWellConditioned(matrix: SparseMatrix, loads: Float64Array, shift = 0): Float64Array {
  const diagonal = diagonalOf(matrix);
  const scaled = (vector: Float64Array) => vector.map((entry, i) => (diagonal[i] > 0 ? entry / diagonal[i] : 0));
  const product = (a: Float64Array, b: Float64Array) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);
  const [rest, found] = [loads.slice(), new Float64Array(loads.length)];
  const direction = scaled(rest);
  let size = product(rest, direction);
  for (let iteration = 0, least = 1e-24 * size; size > least; iteration++) {
    if (iteration === MOST_ITERATIONS) return solveByFactors(matrix, loads, shift);
    const response = multiply(matrix, direction).map((entry, i) => entry + shift * diagonal[i] * direction[i]);
    const step = size / product(direction, response);
    for (let i = 0; i < found.length; i++) {
      found[i] += step * direction[i];
      rest[i] -= step * response[i];
    }
    const [next, before] = [scaled(rest), size];
    size = product(rest, next);
    for (let i = 0; i < found.length; i++) direction[i] = next[i] + (size / before) * direction[i];
  }
  return found;
}

function solveByFactors(matrix: SparseMatrix, loads: Float64Array, shift: number): Float64Array {
  const { rows, rowOffsets, columnIndices } = matrix;
  const values = matrix.values.slice();
  for (let row = 0; row < rows; row++)
    for (let k = rowOffsets[row]; k < rowOffsets[row + 1]; k++) if (columnIndices[k] === row) values[k] *= 1 + shift;
  const factors = directSolver().analyse(matrix);
  try {
    factors.factor(values);
    return factors.solve(loads);
  } finally {
    factors.dispose();
  }
}
