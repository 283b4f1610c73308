import { cellOf, nodeCount } from "./access.ts";
import type { Mesh } from "./mesh.ts";

const gradients = new Float64Array(27 * 3);
const jacobian = new Float64Array(9);

/**
 * The sign of the Jacobian at the centre of a volume, or of a face as it is seen in the x-y plane: −1 for a cell that
 * is numbered in mirror order. Points, segments and flat cells give 1.
 */
export function cellOrientation(mesh: Mesh, cell: number): 1 | -1 {
  return centreJacobian(mesh, cell) < 0 ? -1 : 1;
}

/** The determinant whose sign is `cellOrientation`. */
export function centreJacobian(mesh: Mesh, cell: number): number {
  const reference = cellOf(mesh, cell);
  const { dimension } = reference;
  if (dimension < 2) return 1;
  reference.gradient(reference.centre, gradients);
  const j = jacobian.fill(0);
  if (dimension === 2) j[8] = 1;
  for (let a = 0; a < reference.nodeCount; a++) {
    const node = mesh.cellNodes[mesh.cellOffsets[cell] + a];
    for (let i = 0; i < dimension; i++) {
      for (let k = 0; k < dimension; k++) j[3 * i + k] += mesh.coordinates[3 * node + i] * gradients[a * dimension + k];
    }
  }
  return j[0] * (j[4] * j[8] - j[5] * j[7]) - j[1] * (j[3] * j[8] - j[5] * j[6]) + j[2] * (j[3] * j[7] - j[4] * j[6]);
}

/** The cells at node `n` are `cells[offsets[n]]` up to, but without, `cells[offsets[n + 1]]`. */
export interface CellsAtNodes {
  readonly offsets: Int32Array;
  readonly cells: Int32Array;
}

/** Which of `cells` use each node of the mesh, in the order given. A cell that repeats a node is listed once there. */
export function cellsAtNodes(mesh: Mesh, cells: Int32Array): CellsAtNodes {
  const { cellOffsets, cellNodes } = mesh;
  const forEachUse = (visit: (node: number, cell: number) => void) => {
    const lastUser = new Int32Array(nodeCount(mesh)).fill(-1);
    for (const cell of cells) {
      for (let i = cellOffsets[cell]; i < cellOffsets[cell + 1]; i++) {
        const node = cellNodes[i];
        if (lastUser[node] !== cell) visit(node, cell);
        lastUser[node] = cell;
      }
    }
  };
  const offsets = new Int32Array(nodeCount(mesh) + 1);
  forEachUse((node) => offsets[node + 1]++);
  for (let n = 1; n < offsets.length; n++) offsets[n] += offsets[n - 1];
  const next = offsets.slice();
  const users = new Int32Array(offsets[offsets.length - 1]);
  forEachUse((node, cell) => {
    users[next[node]++] = cell;
  });
  return { offsets, cells: users };
}

/** One entry for each face that was asked about. */
export interface CellsBehind {
  /** How many of the solids have the face as a side: 1 on a boundary, 2 inside. */
  readonly count: Uint8Array;
  /** The first of them, or −1. */
  readonly cell: Int32Array;
  /** 1 if the face's own normal points out of that cell, −1 if into it, 0 without a cell. */
  readonly outward: Int8Array;
}

/**
 * Finds the `solids` that have each of `faces` (edges, in a plane mesh) as a side. Corners are compared, so the orders
 * may differ; mirrored and collapsed cells are allowed for.
 */
export function cellsBehind(mesh: Mesh, faces: Int32Array, solids: Int32Array): CellsBehind {
  const around = cellsAtNodes(mesh, solids);
  const count = new Uint8Array(faces.length);
  const cell = new Int32Array(faces.length).fill(-1);
  const outward = new Int8Array(faces.length);
  faces.forEach((face, f) => {
    const corners = cornersOf(mesh, face);
    for (let i = around.offsets[corners[0]]; i < around.offsets[corners[0] + 1]; i++) {
      const solid = around.cells[i];
      if (cellOf(mesh, solid).dimension !== cellOf(mesh, face).dimension + 1) continue;
      const sense = senseAsSide(mesh, solid, corners);
      if (sense === 0 || count[f]++ > 0) continue;
      cell[f] = solid;
      outward[f] = sense * cellOrientation(mesh, solid);
    }
  });
  return { count, cell, outward };
}

/** The mesh's nodes at the corners of a cell. */
export function cornersOf(mesh: Mesh, cell: number): number[] {
  const start = mesh.cellOffsets[cell];
  return Array.from(mesh.cellNodes.subarray(start, start + cellOf(mesh, cell).cornerCount));
}

/** The mesh's nodes at the corners of one side of a cell. */
export function sideCorners(mesh: Mesh, cell: number, side: readonly number[]): number[] {
  const { cornerCount } = cellOf(mesh, cell);
  const corners: number[] = [];
  for (const a of side) if (a < cornerCount) corners.push(mesh.cellNodes[mesh.cellOffsets[cell] + a]);
  return corners;
}

/** 1 if `corners` run the way of a side of `cell`, −1 if against it, and 0 if they are no side of it. */
export function senseAsSide(mesh: Mesh, cell: number, corners: readonly number[]): number {
  for (const corner of corners) if (!usesNode(mesh, cell, corner)) return 0;
  for (const { nodes } of cellOf(mesh, cell).sides) {
    const side = sideCorners(mesh, cell, nodes);
    if (!side.every((node) => corners.includes(node)) || !corners.every((node) => side.includes(node))) continue;
    const first = corners[0];
    const alike = side.length <= 2 ? side[0] === first : successor(side, first) === successor(corners, first);
    return alike ? 1 : -1;
  }
  return 0;
}

function usesNode(mesh: Mesh, cell: number, node: number): boolean {
  for (let i = mesh.cellOffsets[cell]; i < mesh.cellOffsets[cell + 1]; i++) if (mesh.cellNodes[i] === node) return true;
  return false;
}

/** The next other node around a polygon, which may repeat nodes where it is collapsed. */
function successor(polygon: readonly number[], node: number): number {
  const start = polygon.indexOf(node);
  for (let step = 1; step < polygon.length; step++) {
    const next = polygon[(start + step) % polygon.length];
    if (next !== node) return next;
  }
  return node;
}
