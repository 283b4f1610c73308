import { cellCount, cellOf, type Mesh, nodeCount } from "@fe/mesh";

/** The most sides that a cell has. Side `s` of cell `c` has the slot `SIDES * c + s`. */
export const SIDES = 6;

export interface Neighbours {
  /** By slot, the cell of the same dimension across a side, or −1. */
  readonly across: Int32Array;
  /** By slot, a cell of one dimension less that lies on a side, such as a contact face. */
  readonly covers: Map<number, number>;
  /** Flags those cells. */
  readonly isCover: Uint8Array;
}

/** Each side waits in a list at its lowest node until its twin comes, so the lists stay short. */
export function neighboursOf(mesh: Mesh): Neighbours {
  const { cellNodes, cellOffsets } = mesh;
  const count = cellCount(mesh);
  const across = new Int32Array(SIDES * count).fill(-1);
  const [next, hashes] = [new Int32Array(SIDES * count), new Float64Array(SIDES * count)];
  const first = new Int32Array(nodeCount(mesh)).fill(-1);
  let [lowest, hash] = [0, 0];

  /** Sets `lowest` and `hash` for some nodes of a cell, and takes their twin off its list. */
  const takeTwin = (cell: number, locals: readonly number[]): number => {
    [lowest, hash] = [first.length, 0];
    for (const a of locals) {
      const node = cellNodes[cellOffsets[cell] + a];
      const mixed = Math.imul(node + 1, 0x9e3779b1);
      if (node < lowest) lowest = node;
      hash += Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
    }
    for (let slot = first[lowest], before = -1; slot >= 0; before = slot, slot = next[slot]) {
      if (hashes[slot] !== hash) continue;
      if (before < 0) first[lowest] = next[slot];
      else next[before] = next[slot];
      return slot;
    }
    return -1;
  };

  for (let cell = 0; cell < count; cell++) {
    const { sides, dimension } = cellOf(mesh, cell);
    for (let side = 0; dimension > 1 && side < sides.length; side++) {
      const [slot, twin] = [SIDES * cell + side, takeTwin(cell, sides[side].nodes)];
      if (twin >= 0) [across[slot], across[twin]] = [Math.floor(twin / SIDES), cell];
      else [hashes[slot], next[slot], first[lowest]] = [hash, first[lowest], slot];
    }
  }
  const [covers, isCover] = [new Map<number, number>(), new Uint8Array(count)];
  for (let cell = 0; cell < count; cell++) {
    const { dimension, mirror: all } = cellOf(mesh, cell);
    const slot = dimension === 1 || dimension === 2 ? takeTwin(cell, all) : -1;
    if (slot >= 0) covers.set(slot, cell);
    isCover[cell] = Number(slot >= 0);
  }
  return { across, covers, isCover };
}
