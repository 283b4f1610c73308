import { cellLabel, type Mesh, nodesOf } from "@fe/mesh";
import { InputError, requireCells, type TermDefinition } from "@fe/model";
import { cross, dot, requireChoice } from "@fe/model/internal";
import { requireTypes } from "./faults.ts";
import { PlateCell } from "./plate/plate-cell.ts";
import { declareSmall, type SmallShellOptions } from "./small/declare.ts";

export interface PlateOptions extends SmallShellOptions {
  /**
   * "dkt" is for thin plates: DKT on triangles and DKQ on quadrangles, with no transverse shear. "dst" adds that shear,
   * as DST and DSQ. "q4g" has linear rotations and an assumed shear. Default "dkt".
   */
  readonly formulation?: "dkt" | "dst" | "q4g";
  /**
   * From the mesh to the middle surface, along the normal. A plate that has one may share its cells with other parts.
   */
  readonly offset?: number;
}

/** In radians, between the two halves of a quadrangle. */
const WARPED = 0.05;

/** Flat facets on TRIA3 and QUAD4 cells, in small displacements. */
export function plate(options: PlateOptions): TermDefinition {
  const { on, axis, offset, formulation = "dkt" } = options;
  return {
    name: "plate",
    space: { dimension: 3, axisymmetric: false },
    declare(plan) {
      const { mesh } = plan;
      requireChoice("formulation", formulation, ["dkt", "dst", "q4g"]);
      if (!Number.isFinite(offset ?? 0)) throw new InputError(`offset is ${offset}, but must be a number`);
      const cells = requireCells(mesh, on, 2);
      requireTypes(mesh, cells, ({ order }) => order === 1, "a plate takes TRIA3 and QUAD4: use a shell");
      const declared = declareSmall(plan, options, {
        name: "plate",
        cells,
        offset,
        elementOf: (type, thickness) => new PlateCell(mesh, type, { formulation, thickness, axis, offset }),
      });
      return (context) => {
        if (formulation === "dkt" && options.shearFactor !== undefined)
          context.warn("shearFactor has no effect on a thin plate, which does not shear");
        const warped = cells.find((cell) => warpOf(mesh, cell) > WARPED);
        if (warped !== undefined)
          context.warn(`element ${cellLabel(mesh, warped)} is warped, but is taken as flat: use triangles or a shell`);
        return declared(context);
      };
    },
  };
}

function warpOf(mesh: Mesh, cell: number): number {
  const [first, ...others] = nodesOf(mesh, cell);
  const [a, b, c] = others.map((node) =>
    [0, 1, 2].map((i) => mesh.coordinates[3 * node + i] - mesh.coordinates[3 * first + i]),
  );
  if (!c) return 0;
  const [one, other] = [cross(a, b), cross(b, c)];
  return Math.atan2(Math.hypot(...cross(one, other)), dot(one, other));
}
