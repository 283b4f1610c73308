import { cellOf, type Mesh, nodesOf } from "@fe/mesh";
import type { Vector } from "@fe/model";

/** A point of an undeformed cell. */
export interface Mapped {
  readonly shape: Float64Array;
  /** For each reference coordinate: the slopes of the shape functions, and of the position. */
  readonly slopes: readonly Float64Array[];
  readonly tangents: readonly Vector[];
  readonly position: Vector;
}

export function mapPoint(mesh: Mesh, cell: number, xi: ArrayLike<number>): Mapped {
  const [reference, nodes, { coordinates }] = [cellOf(mesh, cell), nodesOf(mesh, cell), mesh];
  const { dimension, nodeCount } = reference;
  const [shape, gradient] = [1, dimension].map((width) => new Float64Array(width * nodeCount));
  reference.shape(xi, shape);
  reference.gradient(xi, gradient);
  const blend = (weights: Float64Array, start: number): Vector => {
    const sum: Vector = [0, 0, 0];
    for (let i = 0; i < 3; i++) {
      const first = coordinates[3 * nodes[0] + i];
      for (let a = 1; a < nodeCount; a++) sum[i] += weights[a] * (coordinates[3 * nodes[a] + i] - first);
      sum[i] += start * first;
    }
    return sum;
  };
  const slopes = Array.from({ length: dimension }, (_, k) => shape.map((_, a) => gradient[a * dimension + k]));
  return { shape, slopes, tangents: slopes.map((slope) => blend(slope, 0)), position: blend(shape, 1) };
}
