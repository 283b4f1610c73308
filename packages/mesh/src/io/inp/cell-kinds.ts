import { referenceCell } from "../../cells/reference-cell.ts";
import { CELL_TYPES, type CellType } from "../../mesh.ts";
import { localNodes, type NodeOrders } from "../node-order.ts";

/** The shape of one of Abaqus's or CalculiX's element types. */
export interface CellKind {
  readonly type: CellType;
  /** For each node in the deck's order, our local node. */
  readonly order: readonly number[];
  /** Whether its two sides are faces, and not the outside of a plane. */
  readonly isSheet: boolean;
  /** Whether a further node may give its orientation. */
  readonly isBeam: boolean;
}

const ORDERS: NodeOrders = {
  PENTA15: "01 12 20 34 45 53 03 14 25",
  PENTA18: "01 12 20 34 45 53 03 14 25 0134 1245 0235",
  HEXA20: "01 12 23 30 45 56 67 74 04 15 26 37",
  HEXA27: "01 12 23 30 45 56 67 74 04 15 26 37 01234567 0123 4567 0145 1256 2367 0347",
};

/** The nodes of a line run along it. */
const ALONG: Partial<Record<CellType, number[]>> = { SEG3: [0, 2, 1], SEG4: [0, 2, 3, 1] };

const SHEET = /^(?:STRI|DS|S|SFM3D|M3D|R3D)(\d)/;
const BEAM = /^(?:B|PIPE)[23]([123])/;

/** By dimension, the names whose digits count the nodes. */
const COUNTED = [
  /^(?:SPRING|DASHPOT)(1)$/,
  /^(?:T[23]D|DC1D|DCC1D|AC1D|RB?[23]D|RAX|CONN[23]D|SPRING|DASHPOT)(\d)/,
  /^(?:CPS|CPEG?|CG?AX|(?:DCC?|AC|COH|F)(?:2D|AX))(\d)/,
  /^(?:(?:[DAQ]?C|DCC|F|COH|GK|EC|EMC)3D|SC|CSS)(\d+)/,
];

/** The dimension, and the number of nodes. */
function shapeOf(name: string): [number, number] | undefined {
  if (/^(?:MASS|ROTARYI|HEATCAP|DCOUP[23]D)$/.test(name)) return [0, 1];
  if (/^(?:SPRINGA|DASHPOTA|GAP\w+|FRAME[23]D|SAX1)$/.test(name)) return [1, 2];
  if (name === "D" || name === "SAX2") return [1, 3];
  const [beam, sheet] = [BEAM.exec(name), SHEET.exec(name)];
  if (beam) return [1, beam[1] === "2" ? 3 : 2];
  if (sheet) return [2, Number(sheet[1])];
  const dimension = COUNTED.findIndex((pattern) => pattern.test(name));
  return dimension < 0 ? undefined : [dimension, Number(COUNTED[dimension].exec(name)?.[1])];
}

/** For a name in capitals, if we have its shape. */
export function cellKind(name: string): CellKind | undefined {
  const [dimension, count] = shapeOf(name) ?? [];
  const type = CELL_TYPES.find(
    (one) => /\d+/.exec(one)?.[0] === `${count}` && referenceCell(one).dimension === dimension,
  );
  return (
    type && { type, order: ALONG[type] ?? localNodes(type, ORDERS), isSheet: SHEET.test(name), isBeam: BEAM.test(name) }
  );
}

/** The corners of the faces S1, S2 and so on. */
const FACES: Readonly<Record<string, string>> = {
  tetrahedron: "012 013 123 023",
  prism: "012 345 0134 1245 0235",
  pyramid: "0123 014 124 234 034",
  hexahedron: "0123 4567 0145 1256 2367 0347",
  triangle: "01 12 02",
  quadrangle: "01 12 23 03",
  segment: "0 1",
};

/** The index among our sides of the one with a label; −1 for the cell itself; nothing if it has no such side. */
export function sideOf({ type, isSheet }: CellKind, label: string): number | undefined {
  const { family, dimension, sides, cornerCount } = referenceCell(type);
  const [, letters, digit] = /^(S|E|END)(\d)$/.exec(label) ?? [];
  // CalculiX calls a shell's sides S1 and S2, and counts its edges on from there.
  const number = Number(digit) - (isSheet && letters === "S" ? 2 : 0);
  const isWhole = /^S(POS|NEG|P|N)$/.test(label) || number < 1 || (dimension === 1 && letters === "S");
  if (isWhole && dimension < 3) return -1;
  const corners = FACES[family]?.split(" ")[number - 1];
  const index = sides.findIndex(
    ({ nodes }) =>
      nodes
        .filter((a) => a < cornerCount)
        .sort()
        .join("") === corners,
  );
  return index < 0 ? undefined : index;
}
