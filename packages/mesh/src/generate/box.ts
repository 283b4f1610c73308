import type { CellType, Mesh } from "../mesh.ts";
import { OptionChecker } from "../options.ts";
import { latticeCell, meshLattice } from "./lattice.ts";
import { between, type Spacing, ticksOf } from "./spacing.ts";

/** A line, rectangle or box between two points. */
export interface BoxOptions extends Spacing {
  /** The group of the cells, and the prefix of the groups on their boundary. */
  readonly name: string;
  /** Default: the origin. */
  readonly from?: readonly number[];
  readonly to: readonly number[];
  /** Any type of the shape's dimension. Default: SEG2, QUAD4 or HEXA8. */
  readonly cell?: CellType;
}

const OPTIONS = ["name", "from", "to", "divisions", "grading", "cell"];

/** A straight line in any direction, with the POI1 cells `name.start` and `name.end`. Its ends must differ. */
export function line(options: BoxOptions): Mesh {
  const check = new OptionChecker("line", options, OPTIONS);
  const [from, to] = [check.point("from", options.from ?? [0]), check.point("to", options.to)];
  if (to.every((x, axis) => x === from[axis])) throw check.invalid("to", 'another point than "from"', options.to);
  return meshLattice({
    name: check.name(options.name),
    cell: latticeCell(check, options.cell, 1),
    ticks: ticksOf(check, options, 1),
    sides: [["start", "end"]],
    place: ([u]) => [between(from[0], to[0], u), between(from[1], to[1], u), between(from[2], to[2], u)],
  });
}

/**
 * A rectangle in the x-y plane, with the edges `name.xMin`, `.xMax`, `.yMin` and `.yMax`, whose normals point outwards.
 * A division holds one quadrangle or two triangles. `to` must exceed `from` in x and y.
 */
export function rectangle(options: BoxOptions): Mesh {
  return alignedWithAxes(new OptionChecker("rectangle", options, OPTIONS), options, ["x", "y"]);
}

/**
 * A box with the faces `name.xMin` to `name.zMax`, whose normals point outwards. A division holds one hexahedron, two
 * prisms along z, six tetrahedra or six pyramids. `to` must exceed `from` in x, y and z.
 */
export function box(options: BoxOptions): Mesh {
  return alignedWithAxes(new OptionChecker("box", options, OPTIONS), options, ["x", "y", "z"]);
}

function alignedWithAxes(check: OptionChecker, options: BoxOptions, axes: readonly string[]): Mesh {
  const dimension = axes.length;
  const from = check.numbers("from", options.from ?? axes.map(() => 0), dimension);
  const to = check.numbers("to", options.to, dimension);
  const flat = axes.find((_, axis) => to[axis] <= from[axis]);
  if (flat) throw check.invalid("to", `greater than "from" in ${flat}`, to);
  return meshLattice({
    name: check.name(options.name),
    cell: latticeCell(check, options.cell, dimension),
    ticks: ticksOf(check, options, dimension),
    sides: axes.map((axis) => [`${axis}Min`, `${axis}Max`]),
    place: ([u, v, w]) => [
      between(from[0], to[0], u),
      between(from[1], to[1], v),
      dimension === 3 ? between(from[2], to[2], w) : 0,
    ],
  });
}
