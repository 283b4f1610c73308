import { type Place, type Value, valueAt } from "@fe/model";

/** An axis within this sine of the normal has no projection to speak of. */
const STEEP = 1e-3;

const GLOBAL_AXES = [Float64Array.of(1, 0, 0), Float64Array.of(0, 1, 0)];

export const SQUARE_TO_AXIS = "is square to the axis, which so gives it no direction";

/**
 * From the first of two unit vectors of a `plane`, which follow one another there, to the projection of an axis. That
 * is by default the global x axis, or else y. NaN if it has no projection.
 */
export function angleOf(axis: readonly Value[] | undefined, plane: Float64Array, placeOf: () => Place): number {
  for (const to of axis ? [Float64Array.from([0, 1, 2], (i) => valueAt(axis[i] ?? 0, placeOf()))] : GLOBAL_AXES) {
    const x = to[0] * plane[0] + to[1] * plane[1] + to[2] * plane[2];
    const y = to[0] * plane[3] + to[1] * plane[4] + to[2] * plane[5];
    if (x * x + y * y > STEEP ** 2 * (to[0] ** 2 + to[1] ** 2 + to[2] ** 2)) return Math.atan2(y, x);
  }
  return Number.NaN;
}
