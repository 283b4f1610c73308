import { View } from "@fe/contact/internal";
import { nodesOf } from "@fe/mesh";
import { cellsBehind } from "@fe/mesh/internal";
import type { Context } from "@fe/model";
import { dot, type Face } from "@fe/model/internal";

/** How far the solid cell behind each of these faces reaches from it, by the face's cell. */
export function depthsBehind({ mesh, parts }: Context, all: readonly Face[]): Map<number, number> {
  const { coordinates } = mesh;
  const faces = all.filter(({ solids }) => solids > 0);
  const behind = cellsBehind(
    mesh,
    Int32Array.from(faces, ({ cell }) => cell),
    Int32Array.from(parts.flatMap(({ solid, cells }) => (solid ? Array.from(cells) : []))),
  );
  return new Map(
    faces.map((face, f) => {
      const { origin, direction } = new View(face, coordinates);
      const depthOf = (node: number) => dot(direction, origin) - dot(direction, coordinates.subarray(3 * node));
      return [face.cell, Math.max(...Array.from(nodesOf(mesh, behind.cell[f]), depthOf))];
    }),
  );
}
