import type { Place, Vector } from "@fe/model";

/** A material point of the slave surface: a node, or a blend of a face's nodes. */
export interface SlavePoint {
  readonly nodes: readonly number[];
  readonly shape: readonly number[];
}

/** Σ shape · (three numbers of each node) */
export function interpolate({ nodes, shape }: SlavePoint, nodal: Float64Array): Vector {
  const sum: Vector = [0, 0, 0];
  for (let a = 0; a < nodes.length; a++) for (let i = 0; i < 3; i++) sum[i] += shape[a] * nodal[3 * nodes[a] + i];
  return sum;
}

export function placeOf(point: SlavePoint, coordinates: Float64Array, t: number): Place {
  const [x, y, z] = interpolate(point, coordinates);
  return { x, y, z, t };
}

/** The unit blend of the nodes' normals, if they have any. */
export function normalOf({ nodes, shape }: SlavePoint, normals: ReadonlyMap<number, Vector>): Vector | undefined {
  const sum: Vector = [0, 0, 0];
  for (let a = 0; a < nodes.length; a++)
    for (let i = 0; i < 3; i++) sum[i] += shape[a] * (normals.get(nodes[a])?.[i] ?? 0);
  const length = Math.hypot(...sum);
  return length > 1e-8 ? [sum[0] / length, sum[1] / length, sum[2] / length] : undefined;
}
