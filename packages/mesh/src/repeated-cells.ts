import { cellCount, nodesOf } from "./access.ts";
import { Groups, MeshBuilder } from "./builder.ts";
import { CELL_TYPES, type Mesh } from "./mesh.ts";

/**
 * Keeps the first of the cells that have one type and the same nodes, in any order, and gives it the groups of them
 * all. Formats that allow one group to a cell write it again for each further group, reversed if its tag is negative.
 */
export function withoutRepeatedCells(mesh: Mesh): Mesh {
  const originals = findOriginals(mesh);
  if (originals.every((original, cell) => original === cell)) return mesh;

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

/** For each cell, the first one like it, found in a hash table with linear probing. */
function findOriginals(mesh: Mesh): Int32Array {
  const originals = new Int32Array(cellCount(mesh));
  const table = new Int32Array(2 * originals.length + 1).fill(-1);
  for (let cell = 0; cell < originals.length; cell++) {
    let slot = hashOf(mesh, cell) % table.length;
    while (table[slot] >= 0 && !alike(mesh, table[slot], cell)) slot = (slot + 1) % table.length;
    if (table[slot] < 0) table[slot] = cell;
    originals[cell] = table[slot];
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
  if (mesh.cellTypes[first] !== mesh.cellTypes[second] || hashOf(mesh, first) !== hashOf(mesh, second)) return false;
  const sorted = nodesOf(mesh, first).toSorted();
  return nodesOf(mesh, second)
    .toSorted()
    .every((node, a) => node === sorted[a]);
}
