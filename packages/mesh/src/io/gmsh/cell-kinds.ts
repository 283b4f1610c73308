import { referenceCell } from "../../cells/reference-cell.ts";
import { MeshError } from "../../error.ts";
import type { CellType } from "../../mesh.ts";
import { localNodes, type NodeOrders } from "../node-order.ts";

const TYPES: Readonly<Record<number, CellType>> = {
  1: "SEG2",
  2: "TRIA3",
  3: "QUAD4",
  4: "TETRA4",
  5: "HEXA8",
  6: "PENTA6",
  7: "PYRAM5",
  8: "SEG3",
  9: "TRIA6",
  10: "QUAD9",
  11: "TETRA10",
  12: "HEXA27",
  13: "PENTA18",
  15: "POI1",
  16: "QUAD8",
  17: "HEXA20",
  18: "PENTA15",
  19: "PYRAM13",
  26: "SEG4",
};

const ORDERS: NodeOrders = {
  TETRA10: "01 12 20 03 23 13",
  PENTA15: "01 02 03 12 14 25 34 35 45",
  PENTA18: "01 02 03 12 14 25 34 35 45 0134 0235 1245",
  PYRAM13: "01 03 04 12 14 23 24 34",
  HEXA20: "01 03 04 12 15 23 26 37 45 47 56 67",
  HEXA27: "01 03 04 12 15 23 26 37 45 47 56 67 0123 0145 0347 1256 2367 4567 01234567",
};

/** One of Gmsh's element types. */
export interface CellKind {
  readonly type: CellType;
  readonly dimension: number;
  /** For each node in Gmsh's order, our local node. */
  readonly order: readonly number[];
  /** Room for one cell's nodes. */
  readonly nodes: Int32Array;
}

/** The kind that Gmsh numbers `code`, if we have that cell. */
export function cellKind(code: number): CellKind | undefined {
  const type = TYPES[code];
  if (!type) return undefined;
  const { dimension, nodeCount } = referenceCell(type);
  return { type, dimension, order: localNodes(type, ORDERS), nodes: new Int32Array(nodeCount) };
}

/** Gmsh's number for a type, and its order of the nodes. Throws a MeshError if it has none. */
export function kindOfType(type: CellType): { code: number; order: readonly number[] } {
  const code = Object.keys(TYPES).find((key) => TYPES[Number(key)] === type);
  if (!code) throw new MeshError(`writeGmsh: Gmsh has no ${type}. Write MED or VTU.`);
  return { code: Number(code), order: localNodes(type, ORDERS) };
}

/** Why there is no kind for `code`, and what to do about it. */
export function unsupportedKind(code: number): string {
  return code === 14
    ? "pyramids of 14 nodes are not supported. Mesh with Mesh.SecondOrderIncomplete = 1."
    : `the element type ${code} is not supported. Mesh with order 1 or 2.`;
}
