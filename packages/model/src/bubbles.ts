import { cellOf, type Mesh, nodesOf } from "@fe/mesh";
import { cellsBehind } from "@fe/mesh/internal";
import type { Part } from "./definition.ts";
import type { Field } from "./field.ts";
import type { Constraint } from "./term.ts";

/**
 * A bulge of one side of a solid cell, which vanishes at the nodes and on the other sides. Its unknowns are its mean
 * displacement over that side, so whatever loads the side gives them its whole force. Nodal forces balance without it.
 */
export interface Bubble {
  /** A cell of the mesh that is this side. */
  readonly face: number;
  /** Along x, y and z, with −1 for a component that the space lacks. */
  readonly unknowns: Int32Array;
}

/** The bubbles of each solid cell that has any. */
export type Bubbles = ReadonlyMap<number, readonly Bubble[]>;

export const bubble: Field = { name: "bubble", components: [], isLength: true };

/** The bubble on a face, among those of the solid cell behind it. */
export function bubbleOn(mesh: Mesh, bubbles: Bubbles, solid: number, face: number): Bubble | undefined {
  const corners = (cell: number) => nodesOf(mesh, cell).subarray(0, cellOf(mesh, cell).cornerCount);
  return bubbles.get(solid)?.find((known) => corners(known.face).every((node) => corners(face).includes(node)));
}

/** Gives a bubble to each of these faces that needs one and can have one. `number` makes the unknowns near a node. */
export function makeBubbles(
  mesh: Mesh,
  faces: readonly number[],
  parts: readonly Part[],
  number: (node: number) => Int32Array,
): Bubbles {
  const bubbles = new Map<number, Bubble[]>();
  const hasInnerNode = (face: number) => {
    const { parents, cornerCount } = cellOf(mesh, face);
    return parents.some((corners) => corners.length === cornerCount);
  };
  const plain = Int32Array.from(faces).filter((face) => !hasInnerNode(face));
  if (plain.length === 0) return bubbles;
  const solids = Int32Array.from(parts.flatMap(({ bulges, cells }) => (bulges ? Array.from(cells) : [])));
  const behind = cellsBehind(mesh, plain, solids);
  plain.forEach((face, f) => {
    const solid = behind.cell[f];
    if (behind.count[f] !== 1 || bubbleOn(mesh, bubbles, solid, face)) return;
    bubbles.set(solid, [...(bubbles.get(solid) ?? []), { face, unknowns: number(nodesOf(mesh, face)[0]) }]);
  });
  return bubbles;
}

/** A side does not bulge along an axis on which supports or links have `named` all its nodes' displacements. */
export function heldBubbles(mesh: Mesh, bubbles: Bubbles, table: Int32Array, named: ReadonlySet<number>): Constraint[] {
  return [...bubbles.values()].flat().flatMap(({ face, unknowns }) =>
    Array.from(unknowns)
      .filter((unknown, i) => unknown >= 0 && nodesOf(mesh, face).every((node) => named.has(table[3 * node + i])))
      .map((unknown): Constraint => ({ kind: "weak", unknowns: [unknown], coefficients: [1] })),
  );
}
