import { type ReferenceCell, referenceCell } from "./cells/reference-cell.ts";
import { indices } from "./index-sets.ts";
import { CELL_TYPES, type Mesh } from "./mesh.ts";

/** The number of nodes, whether cells use them or not. */
export function nodeCount(mesh: Mesh): number {
  return mesh.coordinates.length / 3;
}

/** The number of cells, of all dimensions together. */
export function cellCount(mesh: Mesh): number {
  return mesh.cellTypes.length;
}

/** Loops over cells ask for these, and an array is quicker than a look-up by name. */
const referenceCells: ReferenceCell[] = [];

/** The reference cell of a cell. */
export function cellOf(mesh: Mesh, cell: number): ReferenceCell {
  const type = mesh.cellTypes[cell];
  referenceCells[type] ??= referenceCell(CELL_TYPES[type]);
  return referenceCells[type];
}

/** The nodes of a cell, as a view into the mesh: do not write to it. */
export function nodesOf(mesh: Mesh, cell: number): Int32Array {
  return mesh.cellNodes.subarray(mesh.cellOffsets[cell], mesh.cellOffsets[cell + 1]);
}

/** A copy of a node's coordinates. */
export function positionOf({ coordinates }: Mesh, node: number): [number, number, number] {
  return [coordinates[3 * node], coordinates[3 * node + 1], coordinates[3 * node + 2]];
}

/** The highest dimension among `cells`; zero if there are none. */
export function highestDimension(mesh: Mesh, cells: Int32Array): number {
  return cells.reduce((highest, cell) => Math.max(highest, cellOf(mesh, cell).dimension), 0);
}

/** What the user calls a node: its number or name in the file, or else its index counted from 1. */
export function nodeLabel(mesh: Mesh, node: number): string {
  return String(mesh.nodeLabels?.[node] ?? node + 1);
}

/** What the user calls a cell: its number or name in the file, or else its index counted from 1. */
export function cellLabel(mesh: Mesh, cell: number): string {
  return String(mesh.cellLabels?.[cell] ?? cell + 1);
}

/**
 * The largest side of the cells' bounding box. Stray nodes must not change tolerances, so nodes of no cell count only
 * where the cells have no size. Zero for an empty mesh.
 */
export function extent(mesh: Mesh): number {
  return largestSide(mesh, mesh.cellNodes) || largestSide(mesh, indices(nodeCount(mesh)));
}

function largestSide({ coordinates }: Mesh, nodes: Int32Array): number {
  let largest = 0;
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let i = 0; i < nodes.length; i++) {
      const x = coordinates[3 * nodes[i] + axis];
      if (x < low) low = x;
      if (x > high) high = x;
    }
    largest = Math.max(largest, high - low);
  }
  return largest;
}
