import { type Context, InputError, valueAt } from "@fe/model";
import { describeSelection, dot, type Face, nodePlace } from "@fe/model/internal";

/** A face as contact sees it: the side that its `sign` gives. */
export interface Side extends Face {
  /** At each node, how far the matter stands out from the face. Absent if it does not. */
  readonly halves?: readonly number[];
}

/**
 * How far the matter stands out at each node of a cell, on the side that its `sign` gives: half the thickness of a
 * shell, with its offset, or the radius of a beam. Nothing for any other face.
 */
export function halvesOf({ mesh, partOf, warn }: Context, { cell, nodes, sign }: Face): number[] | undefined {
  const { sheet, line, on = [] } = partOf(cell) ?? {};
  const size = sheet?.thickness ?? line?.radius;
  if (line && size === undefined)
    warn(`the part on ${describeSelection(on)} is not round, so it touches with its axis: give it a contactRadius`);
  if (size === undefined) return undefined;
  return Array.from(nodes, (node) => {
    const value = valueAt(size, nodePlace(mesh.coordinates, node, 0));
    if (!(value >= 0))
      throw new InputError(`a ${sheet ? "shell's thickness" : "radius"} is ${value} at a node of the zone`);
    return sheet ? value / 2 + sign * (sheet.offset ?? 0) : value;
  });
}

/** The other side of a shell's cell. */
export function reversed(side: Side): Side {
  const shift = 2 * side.sign * (side.part?.sheet?.offset ?? 0);
  return { ...side, sign: side.sign > 0 ? -1 : 1, halves: side.halves?.map((half) => half - shift) };
}

/** How far the matter stands out at a point of a side, from its shape functions there. */
export function halfAt({ halves }: Side, shape: ArrayLike<number>): number {
  return halves ? dot(halves, shape) : 0;
}

/** For the nodes of some sides, the largest of their halves there. */
export function nodalHalves(sides: readonly Side[]): Map<number, number> {
  const most = new Map<number, number>();
  for (const { nodes, halves = [] } of sides)
    for (const [a, half] of halves.entries()) most.set(nodes[a], Math.max(half, most.get(nodes[a]) ?? half));
  return most;
}
