import { nodesOfCells } from "@fe/mesh";
import { InputError, requireCells, type TermDefinition } from "@fe/model";
import { requirePlane } from "@fe/model/internal";
import { RAISE_THE_MESH, requireTypes } from "./faults.ts";
import { declareSmall, type SmallShellOptions } from "./small/declare.ts";
import { LineCell } from "./small/line-cell.ts";

export interface LineShellOptions extends Omit<SmallShellOptions, "axis"> {
  /**
   * Whether the layers widen with the curvature, which matters from a thickness of a fifteenth of its radius. Default
   * false.
   */
  readonly curvedMetric?: boolean;
}

/**
 * A shell of revolution, on SEG3 cells of its meridian. x is the radius and y the axis, and nodal forces are per
 * radian.
 */
export function axisymmetricShell(options: LineShellOptions): TermDefinition {
  return lineShell("axisymmetric shell", options, { axisymmetric: true });
}

/** A slice of unit depth through a long shell, on SEG3 cells in the x-y plane. */
export function planeStrainShell(options: LineShellOptions): TermDefinition {
  return lineShell("plane-strain shell", options, { axisymmetric: false });
}

/** An arch of unit depth that is free to contract along z, on SEG3 cells in the x-y plane. */
export function planeStressShell(options: LineShellOptions): TermDefinition {
  return lineShell("plane-stress shell", options, { axisymmetric: false, narrow: true });
}

function lineShell(
  name: string,
  options: LineShellOptions,
  { axisymmetric, narrow }: { axisymmetric: boolean; narrow?: boolean },
): TermDefinition {
  return {
    name,
    space: { dimension: 2, axisymmetric },
    declare(plan) {
      const { mesh } = plan;
      const cells = requireCells(mesh, options.on, 1);
      requireTypes(mesh, cells, ({ type }) => type === "SEG3", `a line shell takes SEG3: ${RAISE_THE_MESH}`);
      if (options.plies?.some(({ angle = 0 }) => angle % (narrow ? 180 : 90) !== 0))
        throw new InputError(`a ${name} does not support plies at an angle other than ${narrow ? "0" : "0 or 90"}`);
      requirePlane(mesh, nodesOfCells(mesh, cells), plan);
      const { curvedMetric = false } = options;
      return declareSmall(plan, options, {
        name: "line shell",
        cells,
        narrow,
        elementOf: (_, thickness) => new LineCell(mesh, { thickness, axisymmetric, curvedMetric }),
      });
    },
  };
}
