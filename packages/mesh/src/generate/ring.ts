import { cosineAndSine } from "../angles.ts";
import type { CellType, Mesh } from "../mesh.ts";
import { OptionChecker } from "../options.ts";
import { latticeCell, meshLattice } from "./lattice.ts";
import { between, type Spacing, ticksOf } from "./spacing.ts";

/** The directions of `divisions` and `grading` are outwards, then around. */
export interface RingOptions extends Spacing {
  /** The group of the cells, and the prefix of the groups on their boundary. */
  readonly name: string;
  /** `[x, y]`. Default: the origin. */
  readonly centre?: readonly number[];
  /** `[inner, outer]`, both positive. */
  readonly radii: readonly number[];
  /** `[start, end]` in degrees, counter-clockwise from x. Default `[0, 360]`. */
  readonly angles?: readonly number[];
  /** Any triangle or quadrangle. Default QUAD4. */
  readonly cell?: CellType;
}

/**
 * A ring, or a sector of one, in the x-y plane, with the edges `name.inner`, `.outer`, `.start` and `.end`, whose
 * normals point outwards. Midside nodes lie on the arcs. A full turn is closed, and has no `.start` or `.end`.
 */
export function ring(options: RingOptions): Mesh {
  const check = new OptionChecker("ring", options, [
    "name",
    "centre",
    "radii",
    "angles",
    "divisions",
    "grading",
    "cell",
  ]);
  const [x, y] = check.numbers("centre", options.centre ?? [0, 0], 2);
  const [inner, outer] = check.numbers("radii", options.radii, 2);
  if (inner <= 0 || outer <= inner)
    throw check.invalid("radii", "[inner, outer] with 0 < inner < outer", options.radii);
  const [start, end] = check.numbers("angles", options.angles ?? [0, 360], 2);
  const closed = Math.abs(end - start - 360) < 1e-9;
  if (end <= start || (end - start > 360 && !closed)) {
    throw check.invalid("angles", "[start, end] with start < end ≤ start + 360", options.angles);
  }
  const ticks = ticksOf(check, options, 2);
  if (ticks[1].some((tick, i) => i > 0 && (tick - ticks[1][i - 1]) * (end - start) >= 180)) {
    throw check.invalid("divisions", "enough for each cell to span less than 180°", options.divisions);
  }
  return meshLattice({
    name: check.name(options.name),
    cell: latticeCell(check, options.cell, 2),
    ticks,
    sides: [["inner", "outer"], closed ? undefined : ["start", "end"]],
    place([u, v]) {
      const radius = between(inner, outer, u);
      const [cosine, sine] = cosineAndSine(between(start, end, v));
      return [x + radius * cosine, y + radius * sine, 0];
    },
  });
}
