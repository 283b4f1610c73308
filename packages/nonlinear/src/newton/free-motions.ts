import { type Factorization, multiply, type SparseMatrix } from "@fe/linalg";
import { addScaled, largestMagnitude } from "@fe/model/internal";
import type { Trial } from "./trial.ts";

/** A scaled matrix with an eigenvalue below this is singular as far as double precision can tell. */
const SMALLEST_EIGENVALUE = 1e-14;

/** A surface that tilts less than this against a motion, as elastic dents do, does not stop it. */
const SLIGHT_TILT = 0.01;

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
    motions.push(normalised(motion));
  }
  return motions;
}

function normalised(motion: Float64Array): Float64Array {
  const largest = largestMagnitude(motion);
  return motion.map((value) => value / largest);
}

/** The combinations of free motions that none of the closed inequalities stops. */
export function stillFree(motions: readonly Float64Array[], { conditions, state }: Trial): Float64Array[] {
  // An unloaded body touches only as closely as the iterations have brought it.
  const touching = motions.length > 0 ? 1e-7 * largestMagnitude(state.previous) : 0;
  const left = motions.map(normalised);
  for (const { set, index } of conditions?.sources ?? []) {
    if (set.forces[index] === 0 && set.gaps[index] > set.resolution + touching) continue;
    const { rowOffsets, columnIndices, values } = set.rows;
    const entries = values.subarray(rowOffsets[index], rowOffsets[index + 1]);
    const openings = left.map((motion) =>
      entries.reduce((sum, value, k) => sum + value * motion[columnIndices[rowOffsets[index] + k]], 0),
    );
    const most = largestMagnitude(openings);
    if (most <= SLIGHT_TILT * largestMagnitude(entries)) continue;
    const stopped = openings.findIndex((opening) => Math.abs(opening) === most);
    for (const [m, motion] of left.entries())
      if (m !== stopped) addScaled(motion, -openings[m] / openings[stopped], left[stopped]);
    left.splice(stopped, 1);
  }
  return left;
}
