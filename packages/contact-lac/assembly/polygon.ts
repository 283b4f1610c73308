import { Doubles } from "../../../kernels/span";
import { moveTo, pair } from "./point";

/** The corners of a convex polygon in the view's plane, counter-clockwise, and the first once more. */
export const polygon = changetype<Doubles>(memory.data(8 * 2 * 32, 16));
/** How many points there are, and then two coordinates and a weight for each: on a triangle, and on [−1, 1]. */
export const triangleRule = changetype<Doubles>(memory.data(8 * 3 * 1024, 16));
export const lineRule = changetype<Doubles>(memory.data(8 * 3 * 64, 16));

/**
 * Moves the point through a rule on a fan of triangles, and tells the undeformed area that it stands for. About the
 * centroid, the rule is `continuous` as corners come and go, and about a corner it has half the points. A rule of one
 * point is taken at the centroid alone. In one dimension the polygon is a strip, and only its length counts.
 */
export function integrate(corners: i32, continuous: bool, visit: (area: f64) => void): void {
  if (pair.master.dimension === 1) {
    integrateStrip(corners, visit);
    return;
  }
  let x: f64 = 0;
  let y: f64 = 0;
  let whole: f64 = 0;
  for (let k = 2; k < 2 * corners - 2; k += 2) {
    const twice = twiceArea(polygon[0], polygon[1], polygon.from(k));
    x += twice * (polygon[k] + polygon[k + 2] - 2 * polygon[0]);
    y += twice * (polygon[k + 1] + polygon[k + 3] - 2 * polygon[1]);
    whole += twice;
  }
  const count = triangleRule[0] as i32;
  const share = continuous || count === 1 ? 1 / (3 * whole) : 0;
  x = polygon[0] + share * x;
  y = polygon[1] + share * y;
  if (count === 1) visit((whole / 2) * moveTo(x, y));
  for (let k = 0; count > 1 && k < 2 * corners; k += 2) {
    const side = polygon.from(k);
    const twice = twiceArea(x, y, side);
    for (let q = 1; twice > 5e-14 * whole && q < 3 * count; q += 3) {
      const s = triangleRule[q];
      const t = triangleRule[q + 1];
      const density = moveTo(x + s * (side[0] - x) + t * (side[2] - x), y + s * (side[1] - y) + t * (side[3] - y));
      visit(twice * triangleRule[q + 2] * density);
    }
  }
}

function integrateStrip(corners: i32, visit: (area: f64) => void): void {
  let low = polygon[0];
  let high = low;
  for (let k = 1; k < corners; k++) {
    low = min(low, polygon[2 * k]);
    high = max(high, polygon[2 * k]);
  }
  const half = (high - low) / 2;
  for (let q = 1; q < 3 * (lineRule[0] as i32); q += 3)
    visit(lineRule[q + 2] * half * moveTo(low + (1 + lineRule[q]) * half, 0));
}

/** Of the triangle between a point and a side. */
function twiceArea(x: f64, y: f64, side: Doubles): f64 {
  return (side[0] - x) * (side[3] - y) - (side[1] - y) * (side[2] - x);
}
