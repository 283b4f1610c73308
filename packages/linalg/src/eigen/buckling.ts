import type { SparseMatrix } from "../sparse-matrix.ts";
import { Lanczos } from "./lanczos.ts";
import { EigenError, type EigenOptions, type Eigenpair, onPencil, requireCount } from "./pencil.ts";

/**
 * Solves (K + λ G) x = 0 for the λ of least magnitude, whatever their sign, in that order. K is positive but for
 * multipliers, and G is any symmetric matrix. The vectors have xᵀ K x = 1. There are fewer than asked if G allows no
 * more.
 */
export function bucklingPairs(
  stiffness: SparseMatrix,
  geometric: SparseMatrix,
  count: number,
  options: EigenOptions = {},
): Eigenpair[] {
  requireCount(count);
  return onPencil([stiffness, geometric], options, (pencil) => {
    const [unknown] = pencil.factor(0).nullPivots;
    if (unknown !== undefined) throw new EigenError(`unknown ${unknown} has no stiffness`, unknown);
    const negatives = pencil.negatives(0);
    const countWithin = (radius: number) => pencil.negatives(radius) + pencil.negatives(-radius) - 2 * negatives;
    const lanczos = new Lanczos({ pencil, shift: 0, second: geometric, metric: stiffness, noise: 0, countWithin });
    return lanczos.nearest(count).map(({ value, vector }) => ({ value: -value, vector }));
  });
}
