import { cellLabel } from "@fe/mesh";
import { cellsBehind } from "@fe/mesh/internal";
import type { Context, Part } from "./definition.ts";
import { InputError } from "./errors.ts";
import { type Face, type FacePoint, facePointAt, facesOf, nodalNormals } from "./faces.ts";
import { valueAt } from "./value.ts";
import { unitVector, type Vector } from "./vector.ts";

/** A point of a shell's edge. Its `area` is a length. */
export interface RimPoint extends FacePoint {
  readonly normal: Vector;
  /** How far the bottom and the top lie along the normal. */
  readonly heights: readonly [number, number];
}

/** An edge of a shell in space. */
export interface Rim {
  readonly edge: Face;
  readonly part: Part;
  pointAt(xi: number, weight: number): RimPoint;
}

/** Looks up the shell behind each edge. Throws an InputError unless there is exactly one. */
export function rimsOf(context: Context, edges: Int32Array): Rim[] {
  const { mesh, parts } = context;
  const sheets = Int32Array.from(new Set(parts.flatMap(({ sheet, cells }) => (sheet ? [...cells] : []))));
  const behind = cellsBehind(mesh, edges, sheets);
  const stray = behind.count.findIndex((count) => count !== 1);
  if (stray >= 0) throw new InputError(`element ${cellLabel(mesh, edges[stray])} is no free edge of a shell`);
  const faces = facesOf(context, behind.cell);
  return facesOf(context, edges).map((edge, e) => {
    const part = context.partOf(behind.cell[e]) as Part;
    const { thickness = 0, offset = 0 } = part.sheet ?? {};
    const normals = nodalNormals([{ ...faces[e], sign: 1 }], mesh.coordinates);
    const pointAt = (xi: number, weight: number): RimPoint => {
      const point = facePointAt(edge, mesh.coordinates, false, Float64Array.of(xi), weight);
      const blend = (i: number) =>
        point.shape.reduce((sum, share, a) => sum + share * (normals.get(edge.nodes[a])?.[i] ?? 0), 0);
      const [x, y, z] = point.position;
      const half = valueAt(thickness, { x, y, z, t: 0 }) / 2;
      const normal = unitVector([0, 1, 2].map(blend), `the normal at element ${cellLabel(mesh, edge.cell)}`);
      return { ...point, normal, heights: [offset - half, offset + half] };
    };
    return { edge, part, pointAt };
  });
}
