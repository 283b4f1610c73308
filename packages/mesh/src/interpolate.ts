import type { ReferenceCell } from "./cells/reference-cell.ts";
import type { Point } from "./options.ts";

const shape = new Float64Array(27);

/** Where the reference point `xi` lies in a cell whose nodes are at `positions`. */
export function interpolate(reference: ReferenceCell, positions: readonly Point[], xi: ArrayLike<number>): Point {
  reference.shape(xi, shape);
  const [origin] = positions;
  const point: Point = [...origin];
  // Summing offsets keeps a coordinate exact where all nodes share it, as on a plane of symmetry.
  for (let a = 1; a < positions.length; a++) {
    for (let axis = 0; axis < 3; axis++) point[axis] += shape[a] * (positions[a][axis] - origin[axis]);
  }
  return point;
}
