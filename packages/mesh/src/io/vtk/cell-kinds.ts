import { referenceCell } from "../../cells/reference-cell.ts";
import { CELL_TYPES, type CellType } from "../../mesh.ts";
import { localNodes, type NodeOrders } from "../node-order.ts";

/** VTK's number for each type. */
export const VTK_TYPES: Readonly<Record<CellType, number>> = {
  POI1: 1,
  SEG2: 3,
  SEG3: 21,
  SEG4: 35,
  TRIA3: 5,
  TRIA6: 22,
  TRIA7: 34,
  QUAD4: 9,
  QUAD8: 23,
  QUAD9: 28,
  TETRA4: 10,
  TETRA10: 24,
  PENTA6: 13,
  PENTA15: 26,
  PENTA18: 32,
  PYRAM5: 14,
  PYRAM13: 27,
  HEXA8: 12,
  HEXA20: 25,
  HEXA27: 29,
};

const ORDERS: NodeOrders = {
  PENTA15: "01 12 20 34 45 53 03 14 25",
  PENTA18: "01 12 20 34 45 53 03 14 25 0134 1245 0235",
  HEXA20: "01 12 23 30 45 56 67 74 04 15 26 37",
  HEXA27: "01 12 23 30 45 56 67 74 04 15 26 37 0347 1256 0145 2367 0123 4567 01234567",
};

/** For each node in VTK's order, our local node, in a cell that is numbered as usual or in mirror order. */
export function vtkOrder(type: CellType, mirrored: boolean): number[] {
  const { family, mirror } = referenceCell(type);
  // VTK's wedges turn the other way from its other cells.
  const reversed = mirrored !== (family === "prism");
  return localNodes(type, ORDERS).map((a) => (reversed ? mirror[a] : a));
}

/** A pixel and a voxel are a quadrangle and a hexahedron whose corners count like binary digits. */
const GRID_CELLS: Readonly<Record<number, [CellType, number[]]>> = {
  8: ["QUAD4", [0, 1, 3, 2]],
  11: ["HEXA8", [0, 1, 3, 2, 4, 5, 7, 6]],
};

/** The type that VTK numbers `code`, if we have it, with our local node for each of VTK's. */
export function kindOfCode(code: number) {
  const own = CELL_TYPES.find((type) => VTK_TYPES[type] === code);
  const [type, order] = own ? [own, vtkOrder(own, false)] : (GRID_CELLS[code] ?? []);
  return type && order && { type, order };
}

/** VTK has no groups. An array of flags whose name begins so stands for one. */
export const GROUP_PREFIX = "group: ";
