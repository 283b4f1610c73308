import { MeshBuilder } from "../builder.ts";
import { type CellFamily, cornerLists } from "../cells/family.ts";
import { type ReferenceCell, referenceCell } from "../cells/reference-cell.ts";
import { CELL_TYPES, type CellType, type Mesh } from "../mesh.ts";
import type { OptionChecker, Point } from "../options.ts";
import { between } from "./spacing.ts";

/** A segment, square or cube of parameters from 0 to 1, cut into divisions and mapped into space. */
export interface Lattice {
  readonly name: string;
  readonly cell: ReferenceCell;
  /** The divisions' borders along each direction. */
  readonly ticks: readonly (readonly number[])[];
  /** For each direction, what its low and high sides are called. Without names, it closes on itself. */
  readonly sides: readonly (readonly [string, string] | undefined)[];
  place(parameters: readonly number[]): Point;
}

/** Steps to a division, so that halves, thirds and quarters are whole and nodes can be matched exactly. */
const STEPS = 12;

/**
 * The cells that fill one division. Corner c is at (c & 1, c >> 1 & 1, c >> 2), and 8 is the centre. Opposite sides are
 * cut alike, so that neighbours conform.
 */
const FILLINGS: Readonly<Record<CellFamily, string>> = {
  point: "0",
  segment: "01",
  triangle: "013 032",
  quadrangle: "0132",
  tetrahedron: "0137 0327 0267 0647 0457 0517",
  prism: "013457 032476",
  pyramid: "01328 46758 04518 15738 37628 26408",
  hexahedron: "01324576",
};

/** Checks the option `cell`, which defaults to the linear segment, quadrangle or hexahedron. */
export function latticeCell(check: OptionChecker, type: CellType | undefined, dimension: number): ReferenceCell {
  if (type === undefined) return referenceCell((["SEG2", "QUAD4", "HEXA8"] as const)[dimension - 1]);
  const types = CELL_TYPES.filter((candidate) => referenceCell(candidate).dimension === dimension);
  if (!types.includes(type)) throw check.invalid("cell", `one of ${types.join(", ")}`, type);
  return referenceCell(type);
}

/**
 * The cells, in the group `name`, and after them their sides on the boundary, in groups `name.side`. If the map keeps
 * orientation, Jacobians are positive and normals point outwards.
 */
export function meshLattice(lattice: Lattice): Mesh {
  const { name, cell, ticks, sides } = lattice;
  const builder = new MeshBuilder();
  const nodeAt = nodeFinder(lattice, builder);
  const filling = fillingOf(cell);
  const counts = ticks.map((borders) => borders.length - 1);
  const cells = builder.cellGroups.named(name);
  forEachDivision(counts, (division) => {
    for (const offsets of filling) {
      const nodes = offsets.map((offset) => nodeAt(division, offset));
      cells.push(builder.addCell(cell.type, nodes));
    }
  });
  for (const [axis, names] of sides.entries()) {
    for (const [end, side] of names?.entries() ?? []) {
      const members = builder.cellGroups.named(`${name}.${side}`);
      const faces = filling
        .flatMap((offsets) => cell.sides.map(({ type, nodes }) => ({ type, offsets: nodes.map((a) => offsets[a]) })))
        .filter(({ offsets }) => offsets.every((offset) => offset[axis] === end * STEPS));
      forEachDivision(counts.with(axis, 1), (inLayer) => {
        const division = inLayer.with(axis, end * (counts[axis] - 1));
        for (const { type, offsets } of faces) {
          const nodes = offsets.map((offset) => nodeAt(division, offset));
          members.push(builder.addCell(type, nodes));
        }
      });
    }
  }
  return builder.build();
}

/** For each cell of a division and each of its nodes, the steps from the division's first corner. */
function fillingOf({ family, parents }: ReferenceCell): number[][][] {
  const stepsTo = (corner: number, axis: number) => (corner === 8 ? STEPS / 2 : STEPS * ((corner >> axis) & 1));
  return cornerLists(FILLINGS[family]).map((corners) =>
    parents.map((list) =>
      [0, 1, 2].map((axis) => list.reduce((sum, a) => sum + stepsTo(corners[a], axis), 0) / list.length),
    ),
  );
}

function forEachDivision([iCount, jCount = 1, kCount = 1]: readonly number[], visit: (division: number[]) => void) {
  for (let k = 0; k < kCount; k++) {
    for (let j = 0; j < jCount; j++) for (let i = 0; i < iCount; i++) visit([i, j, k]);
  }
}

/** Gives the node at an offset in a division, and adds it on first use. */
function nodeFinder({ ticks, sides, place }: Lattice, builder: MeshBuilder) {
  const known = new Map<number, number>();
  const sizes = ticks.map((borders, axis) => STEPS * (borders.length - 1) + (sides[axis] ? 1 : 0));
  return (division: readonly number[], offset: readonly number[]): number => {
    let key = 0;
    for (let axis = 0; axis < sizes.length; axis++) {
      key = key * sizes[axis] + ((STEPS * division[axis] + offset[axis]) % sizes[axis]);
    }
    let node = known.get(key);
    if (node === undefined) {
      const parameters = ticks.map((borders, axis) =>
        between(borders[division[axis]], borders[division[axis] + 1], offset[axis] / STEPS),
      );
      node = builder.addNode(...place(parameters));
      known.set(key, node);
    }
    return node;
  };
}
