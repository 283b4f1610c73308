import type { OptionChecker } from "../options.ts";

/** How finely a generator divides its directions. A single number stands for every direction. */
export interface Spacing {
  /** The number of cells along each direction. */
  readonly divisions: number | readonly number[];
  /** The last cell's size over the first's, in geometric progression. Default 1. */
  readonly grading?: number | readonly number[];
}

/** For each direction, the cells' borders as fractions that rise from exactly 0 to exactly 1. */
export function ticksOf(check: OptionChecker, { divisions, grading = 1 }: Spacing, dimension: number): number[][] {
  const ratios = check.perDirection("grading", grading, dimension, "number");
  const counts = check.perDirection("divisions", divisions, dimension, "integer");
  // Cell offsets are 32-bit, and a division has up to 78 node entries: six PYRAM13.
  if (counts.reduce((product, count) => product * count, 78) >= 2 ** 31) {
    throw check.invalid("divisions", "few enough for a mesh to hold", divisions);
  }
  return counts.map((count, axis) => {
    const growth = count > 1 ? Math.log(ratios[axis]) / (count - 1) : 0;
    const tick = (i: number) => (growth === 0 ? i / count : Math.expm1(growth * i) / Math.expm1(growth * count));
    return Array.from({ length: count + 1 }, (_, i) => Math.abs(tick(i)));
  });
}

/** The value at a fraction of the way. It is exact at both ends, and where they are equal. */
export function between(start: number, end: number, fraction: number): number {
  return fraction === 1 ? end : start + fraction * (end - start);
}
