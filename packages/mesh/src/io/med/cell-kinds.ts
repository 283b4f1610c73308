import { referenceCell } from "../../cells/reference-cell.ts";
import type { CellType } from "../../mesh.ts";
import { localNodes, type NodeOrders } from "../node-order.ts";

/** By MED's names, in the order in which MED counts cells that have no numbers. */
export const MED_TYPES: Readonly<Record<string, CellType>> = {
  PO1: "POI1",
  SE2: "SEG2",
  SE3: "SEG3",
  SE4: "SEG4",
  TR3: "TRIA3",
  QU4: "QUAD4",
  TR6: "TRIA6",
  TR7: "TRIA7",
  QU8: "QUAD8",
  QU9: "QUAD9",
  TE4: "TETRA4",
  PY5: "PYRAM5",
  PE6: "PENTA6",
  HE8: "HEXA8",
  T10: "TETRA10",
  P13: "PYRAM13",
  P15: "PENTA15",
  P18: "PENTA18",
  H20: "HEXA20",
  H27: "HEXA27",
};

const ORDERS: NodeOrders = {
  PENTA15: "01 12 20 34 45 53 03 14 25",
  PENTA18: "01 12 20 34 45 53 03 14 25 0134 1245 0235",
  HEXA20: "01 12 23 30 45 56 67 74 04 15 26 37",
  HEXA27: "01 12 23 30 45 56 67 74 04 15 26 37 0123 0145 1256 2367 0347 4567 01234567",
};

/** For each node in MED's order, our local node. MED's volumes turn the other way from ours. */
export function medOrder(type: CellType): number[] {
  const { dimension, mirror } = referenceCell(type);
  return localNodes(type, ORDERS).map((a) => (dimension === 3 ? mirror[a] : a));
}

/** The most bytes of a name. */
export const WIDTHS = { group: 80, field: 64, label: 16 };
