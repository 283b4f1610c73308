import { cellCount } from "../access.ts";
import { referenceCell } from "../cells/reference-cell.ts";
import { indices } from "../index-sets.ts";
import { interpolate } from "../interpolate.ts";
import type { CellType, Mesh } from "../mesh.ts";
import { OptionChecker } from "../options.ts";
import { fillsSpace, withCellsReversed } from "../orientation.ts";
import { selectCells } from "../selection.ts";
import { centreJacobian } from "../topology.ts";
import { latticeCell, meshLattice } from "./lattice.ts";
import { type Spacing, ticksOf } from "./spacing.ts";

/** The directions are u, from point 0 to point 1; v, from 0 to 3; and w, from 0 to 4. */
export interface BlockOptions extends Spacing {
  /** The group of the cells, and the prefix of the groups on their boundary. */
  readonly name: string;
  /** The nodes of one large QUAD4, QUAD8, QUAD9, HEXA8, HEXA20 or HEXA27: corners first, in order around the base. */
  readonly points: readonly (readonly number[])[];
  /** Any face or volume. It tells whether 8 points are a QUAD8; by default they are a HEXA8 if they all have a z. */
  readonly cell?: CellType;
}

const OUTLINES = ["QUAD4", "HEXA8", "QUAD8", "QUAD9", "HEXA20", "HEXA27"] as const;

/**
 * A mapped block with straight or parabolic edges, and with the sides `name.uMin`, `.uMax`, `.vMin` and so on. The
 * corners may run either way round. A face may be curved in space; its normal is then u × v. A block that is flat or
 * folded is a `MeshError`.
 */
export function block(options: BlockOptions): Mesh {
  const check = new OptionChecker("block", options, ["name", "points", "divisions", "grading", "cell"]);
  const outline = outlineOf(check, options);
  const { dimension } = outline;
  const points = options.points.map((point, a) => check.point(`points[${a}]`, point));
  const mesh = meshLattice({
    name: check.name(options.name),
    cell: latticeCell(check, options.cell, dimension),
    ticks: ticksOf(check, options, dimension),
    sides: ["u", "v", "w"].slice(0, dimension).map((axis) => [`${axis}Min`, `${axis}Max`]),
    place: (parameters) =>
      interpolate(
        outline,
        points,
        parameters.map((u) => 2 * u - 1),
      ),
  });
  if (!fillsSpace(mesh, dimension)) return mesh;
  const sign = Math.sign(centreJacobian(mesh, 0));
  if (selectCells(mesh, options.name).some((cell) => sign * centreJacobian(mesh, cell) <= 0)) {
    throw check.error('"points" give a flat or folded block. List the corners in order around it.');
  }
  return sign > 0 ? mesh : withCellsReversed(mesh, indices(cellCount(mesh)));
}

function outlineOf(check: OptionChecker, { points, cell }: BlockOptions) {
  const count = Array.isArray(points) ? points.length : 0;
  const outlines = OUTLINES.map(referenceCell).filter(({ nodeCount }) => nodeCount === count);
  if (outlines.length === 0) throw check.invalid("points", "a list of 4, 8, 9, 20 or 27 points", points);
  if (outlines.length === 1) return outlines[0];
  const isFace = cell === undefined ? points.some((point) => point?.length < 3) : /^(TRIA|QUAD)/.test(cell);
  return referenceCell(isFace ? "QUAD8" : "HEXA8");
}
