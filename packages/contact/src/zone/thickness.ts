import { type Context, dot, type Face, InputError, nodePlace, valueAt } from "@fe/model";

/** A face as contact sees it: the side that its `sign` gives. */
export interface Side extends Face {
  /** At each node, how far the matter stands out from the face. Absent if it does not. */
  readonly halves?: readonly number[];
}

/** Half the thickness of a shell's cell at each of its nodes. Nothing for any other face. */
export function halvesOf({ mesh, partOf }: Context, { cell, nodes }: Face): number[] | undefined {
  const sheet = partOf(cell)?.sheet;
  return (
    sheet &&
    Array.from(nodes, (node) => {
      const thickness = valueAt(sheet.thickness, nodePlace(mesh.coordinates, node, 0));
      if (!(thickness >= 0)) throw new InputError(`a shell's thickness is ${thickness} at a node of the zone`);
      return thickness / 2;
    })
  );
}

/** The same at a point of a side, from its shape functions there. */
export function halfAt({ halves }: Side, shape: ArrayLike<number>): number {
  return halves ? dot(halves, shape) : 0;
}

/** For the nodes of some sides, the largest of their halves there. */
export function nodalHalves(sides: readonly Side[]): Map<number, number> {
  const most = new Map<number, number>();
  for (const { nodes, halves = [] } of sides)
    for (const [a, half] of halves.entries()) most.set(nodes[a], Math.max(half, most.get(nodes[a]) ?? 0));
  return most;
}
