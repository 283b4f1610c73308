import { type Factorization, multiply, type SparseMatrix } from "@fe/linalg";
import { largestMagnitude } from "@fe/model";

/** A scaled matrix with an eigenvalue below this is singular as far as double precision can tell. */
const SMALLEST_EIGENVALUE = 1e-14;

/** A body has no more rigid motions than this. */
const MOST_MOTIONS = 6;

/** Motions that meet no stiffness, one for each of the first null pivots: eₚ − K⁺ K eₚ. */
export function motionsAtPivots(
  matrix: SparseMatrix,
  factors: Factorization,
  pivots: readonly number[],
): Float64Array[] {
  return pivots.slice(0, 4 * MOST_MOTIONS).map((pivot) => {
    const unit = new Float64Array(matrix.rows).fill(-1, pivot, pivot + 1);
    return factors.solve(multiply(matrix, unit)).fill(1, pivot, pivot + 1);
  });
}

/**
 * Motions that meet no stiffness although round-off left their pivots standing. A random load finds them at the price
 * of one solve, since they answer it by far the most.
 */
export function motionsInRoundOff(factors: Factorization, stiffness: Float64Array): Float64Array[] {
  const motions: Float64Array[] = [];
  const roots = stiffness.map(Math.sqrt);
  let seed = 1;
  const random = () => {
    seed = (seed * 48271) % 2147483647;
    return (2 * seed) / 2147483647 - 1;
  };
  while (motions.length < MOST_MOTIONS) {
    const motion = factors.solve(
      roots.map((root) => root * random()),
      { refine: false },
    );
    const size = Math.sqrt(motion.reduce((sum, value, i) => sum + (value * roots[i]) ** 2, 0));
    if (size * SMALLEST_EIGENVALUE < 1) break;
    const largest = largestMagnitude(motion);
    motions.push(motion.map((value) => value / largest));
  }
  return motions;
}
