import { cellCount, nodeCount, nodesOf } from "./access.ts";
import { Groups, MeshBuilder } from "./builder.ts";
import { indices } from "./index-sets.ts";
import { CELL_TYPES, type Mesh } from "./mesh.ts";

/**
 * Keeps the first of the cells that have one type and the same nodes, in any order, and gives it the groups of them
 * all. Formats that allow one group to a cell write it again for each further group, reversed if its tag is negative.
 */
export function withoutRepeatedCells(mesh: Mesh): Mesh {
  const originals = findOriginals(mesh);
  if (!originals) return mesh;

  const builder = new MeshBuilder();
  const renumbered = new Int32Array(originals.length);
  originals.forEach((original, cell) => {
    renumbered[cell] =
      original === cell ? builder.addCell(CELL_TYPES[mesh.cellTypes[cell]], nodesOf(mesh, cell)) : renumbered[original];
  });
  const groups = new Groups();
  groups.include(mesh.cellGroups, (cell) => renumbered[cell]);
  const { cellTypes, cellOffsets, cellNodes } = builder.build();
  const cellLabels = mesh.cellLabels && Array.from(mesh.cellLabels).filter((_, cell) => originals[cell] === cell);
  return { ...mesh, cellTypes, cellOffsets, cellNodes, cellGroups: groups.build(), cellLabels };
}

/**
 * So many cells are listed with their lowest node, which keeps the search close in memory. Further ones are listed by
 * hash.
 */
const LONGEST_LIST = 40;

/** For each cell, the first one like it. Nothing if all differ. */
function findOriginals(mesh: Mesh): Int32Array | undefined {
  const { cellOffsets, cellNodes } = mesh;
  const [sums, next] = [new Int32Array(cellCount(mesh)), new Int32Array(cellCount(mesh))];
  const [byNode, byHash] = [new Int32Array(nodeCount(mesh)).fill(-1), new Map<number, number>()];
  let originals: Int32Array | undefined;
  for (let cell = 0; cell < sums.length; cell++) {
    let lowest = cellNodes[cellOffsets[cell]];
    let sum = 0;
    for (let i = cellOffsets[cell], end = cellOffsets[cell + 1]; i < end; i++) {
      const node = cellNodes[i];
      sum = (sum + node) | 0;
      if (node < lowest) lowest = node;
    }
    let other = byNode[lowest];
    let passed = 0;
    while (other >= 0 && !(sums[other] === sum && alike(mesh, other, cell)))
      other = ++passed === LONGEST_LIST ? (byHash.get(hashOf(mesh, cell)) ?? -1) : next[other];
    sums[cell] = sum;
    if (other >= 0) {
      originals ??= indices(sums.length);
      originals[cell] = other;
    } else if (passed < LONGEST_LIST) {
      next[cell] = byNode[lowest];
      byNode[lowest] = cell;
    } else {
      next[cell] = byHash.get(hashOf(mesh, cell)) ?? -1;
      byHash.set(hashOf(mesh, cell), cell);
    }
  }
  return originals;
}

/** A sum of scrambled nodes, so that their order does not matter. */
function hashOf({ cellOffsets, cellNodes }: Mesh, cell: number): number {
  let hash = 0;
  for (let i = cellOffsets[cell]; i < cellOffsets[cell + 1]; i++) {
    const scrambled = Math.imul(cellNodes[i] + 1, 0x9e3779b1);
    hash = (hash + Math.imul(scrambled ^ (scrambled >>> 15), 0x85ebca6b)) | 0;
  }
  return hash >>> 1;
}

function alike(mesh: Mesh, first: number, second: number): boolean {
  if (mesh.cellTypes[first] !== mesh.cellTypes[second]) return false;
  const [ours, theirs] = [nodesOf(mesh, first), nodesOf(mesh, second)];
  for (let a = 0; a < ours.length; a++) if (!theirs.includes(ours[a])) return false;
  const sorted = ours.toSorted();
  return theirs.toSorted().every((node, a) => node === sorted[a]);
}
