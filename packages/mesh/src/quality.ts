import { cellOf, nodesOf } from "./access.ts";
import type { Mesh } from "./mesh.ts";

/** How well shaped a face or a volume is. */
export interface CellQuality {
  /**
   * The least Jacobian near a node over the largest: 1 for a parallelogram or a simplex, and not above 0 if it is
   * folded or flat.
   */
  readonly jacobian: number;
  /** Its longest edge over its shortest, leaving out any that has collapsed. */
  readonly aspect: number;
}

const gradients = new Float64Array(27 * 3);

/** Lines and points are always perfect. The order of the nodes, mirrored or not, makes no difference. */
export function cellQuality(mesh: Mesh, cell: number): CellQuality {
  const [reference, nodes, { coordinates }] = [cellOf(mesh, cell), nodesOf(mesh, cell), mesh];
  const { dimension, centre, cornerCount } = reference;
  if (dimension < 2) return { jacobian: 1, aspect: 1 };
  /** The cross product of the first two tangents, and the third or else nothing. */
  const frameAt = (xi: ArrayLike<number>) => {
    reference.gradient(xi, gradients);
    const t = [0, 0, 0, 0, 0, 0, 0, 0, 0];
    for (let a = 1; a < nodes.length; a++)
      for (let i = 0; i < 3; i++)
        for (let k = 0; k < dimension; k++)
          t[3 * k + i] +=
            gradients[a * dimension + k] * (coordinates[3 * nodes[a] + i] - coordinates[3 * nodes[0] + i]);
    return [t[1] * t[5] - t[2] * t[4], t[2] * t[3] - t[0] * t[5], t[0] * t[4] - t[1] * t[3], t[6], t[7], t[8]];
  };
  const middle = frameAt(centre);
  let [low, high] = [Infinity, -Infinity];
  for (let a = 0; a < nodes.length; a++) {
    const own = frameAt(centre.map((x, k) => x + 0.98 * (reference.nodes[a * dimension + k] - x)));
    const [other, at] = dimension === 3 ? [own, 3] : [middle, 0];
    const size = own[0] * other[at] + own[1] * other[at + 1] + own[2] * other[at + 2];
    [low, high] = [Math.min(low, size), Math.max(high, size)];
  }
  let [shortest, longest] = [Infinity, 0];
  for (const side of reference.sides) {
    const corners = side.nodes.filter((a) => a < cornerCount);
    corners.forEach((a, k) => {
      const [from, to] = [3 * nodes[a], 3 * nodes[corners[(k + 1) % corners.length]]];
      const length = Math.hypot(...[0, 1, 2].map((i) => coordinates[to + i] - coordinates[from + i]));
      if (length > 0) [shortest, longest] = [Math.min(shortest, length), Math.max(longest, length)];
    });
  }
  return { jacobian: (high > -low ? low / high : high / low) || 0, aspect: longest / shortest || Infinity };
}
