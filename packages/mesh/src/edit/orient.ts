import { cellLabel, nodesOf, positionOf } from "../access.ts";
import type { Mesh } from "../mesh.ts";
import { OptionChecker } from "../options.ts";
import { withCellsReversed } from "../orientation.ts";
import { type Selection, selectCells } from "../selection.ts";
import { cornersOf } from "../topology.ts";

export interface OrientOptions {
  /** Only its faces count. They must hang together. */
  readonly on: Selection;
  /** The normal of the face next to `near` is to point along `towards`. */
  readonly towards: readonly number[];
  readonly near: readonly number[];
}

/** Turns connected faces one way, by their node order. Faces that cannot agree, as at a branch, are a `MeshError`. */
export function orient(mesh: Mesh, options: OrientOptions): Mesh {
  const check = new OptionChecker("orient", options, ["on", "towards", "near"]);
  const [towards, near] = [check.point("towards", options.towards), check.point("near", options.near)];
  const faces = Array.from(selectCells(mesh, options.on, 2));
  if (faces.length === 0) throw check.invalid("on", "a selection with faces", options.on);
  const sidesOf = (cell: number) =>
    cornersOf(mesh, cell).map((node, k, all) => {
      const next = all[(k + 1) % all.length];
      return { cell, key: `${Math.min(node, next)} ${Math.max(node, next)}`, rises: node < next };
    });
  const users = new Map<string, ReturnType<typeof sidesOf>>();
  for (const side of faces.flatMap(sidesOf)) users.set(side.key, [...(users.get(side.key) ?? []), side]);

  const distances = faces.map((cell) =>
    Math.min(
      ...Array.from(nodesOf(mesh, cell), (node) => Math.hypot(...positionOf(mesh, node).map((x, i) => x - near[i]))),
    ),
  );
  const seed = faces[distances.reduce((nearest, distance, f) => (distance < distances[nearest] ? f : nearest), 0)];
  const area = areaVector(cornersOf(mesh, seed).map((node) => positionOf(mesh, node)));
  const cosine = area.reduce((sum, x, i) => sum + x * towards[i], 0) / Math.hypot(...area) / Math.hypot(...towards);
  if (!(Math.abs(cosine) > 1e-6)) throw check.error(`"towards" lies in the plane of element ${cellLabel(mesh, seed)}.`);

  // Neighbours agree if they run along their shared side in opposite senses.
  const flips = new Map([[seed, cosine < 0]]);
  for (const [cell, flipped] of flips) {
    for (const { key, rises } of sidesOf(cell)) {
      for (const other of users.get(key) ?? []) {
        const wanted = other.cell === cell ? flipped : flipped !== (rises === other.rises);
        if ((flips.get(other.cell) ?? wanted) !== wanted)
          throw check.error(
            `the faces at element ${cellLabel(mesh, cell)} branch or twist: orient each sheet by itself.`,
          );
        flips.set(other.cell, wanted);
      }
    }
  }
  const apart = faces.find((cell) => !flips.has(cell));
  if (apart !== undefined)
    throw check.error(
      `element ${cellLabel(mesh, apart)} is not connected with the one at "near": orient each sheet by itself.`,
    );
  return withCellsReversed(mesh, Int32Array.from(faces.filter((cell) => flips.get(cell))));
}

/** Twice the area of a polygon, along its normal: the cross product of its diagonals. */
function areaVector([a, b, c, d = a]: readonly (readonly number[])[]): number[] {
  const component = (j: number, k: number) => (c[j] - a[j]) * (d[k] - b[k]) - (c[k] - a[k]) * (d[j] - b[j]);
  return [component(1, 2), component(2, 0), component(0, 1)];
}
