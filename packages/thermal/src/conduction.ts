import { nodesOf, nodesOfCells, type Selection } from "@fe/mesh";
import {
  type Context,
  InputError,
  type MaterialAxes,
  requireCells,
  type Supply,
  type Term,
  type TermDefinition,
} from "@fe/model";
import {
  byType,
  checkCells,
  describeSelection,
  pointOutput,
  requireChoice,
  requirePlane,
  requirePositive,
} from "@fe/model/internal";
import { ConductingCells } from "./conducting-cells.ts";
import { type Enthalpy, enthalpyOf } from "./enthalpy.ts";
import { conductivitiesOf, type ThermalMaterial } from "./material.ts";
import { storingCells } from "./storing-cells.ts";
import { interpolate, temperature, temperatureFinder } from "./temperature.ts";

export interface ConductionOptions {
  /** Only its volumes count, or its faces in two dimensions. */
  readonly on: Selection;
  readonly material: ThermalMaterial;
  /** Default "solid". An axisymmetric body has x as its radius, and its heat counts per radian. */
  readonly space?: "solid" | "plane" | "axisymmetric";
  /** Of a plane. Default 1. */
  readonly thickness?: number;
  /** The material's x and y axes. The global ones by default. */
  readonly axes?: MaterialAxes;
}

/** A body that conducts heat and, if its material has a capacity, stores it. It takes cells of any type. */
export function conduction({ on, material, space = "solid", thickness, axes }: ConductionOptions): TermDefinition {
  const own = { dimension: space === "solid" ? 3 : 2, axisymmetric: space === "axisymmetric" } as const;
  return {
    name: "conduction",
    space: own,
    declare(plan) {
      const { mesh } = plan;
      requireChoice("space", space, ["solid", "plane", "axisymmetric"]);
      if (thickness !== undefined && space !== "plane") throw new InputError("only a plane takes a thickness");
      const depth = own.axisymmetric ? "radius" : (requirePositive("thickness", thickness) ?? 1);
      const [curves, enthalpy] = [conductivitiesOf(material), enthalpyOf(material)];
      const cells = requireCells(mesh, on, own.dimension);
      const [nodes, types] = [nodesOfCells(mesh, cells), byType(mesh, cells)];
      if (own.dimension === 2) requirePlane(mesh, nodes, own);
      for (const some of types) checkCells(mesh, some);
      plan.addUnknowns(temperature, nodes);
      plan.addPart({ on, cells, solid: true, thickness: thickness ?? 1, hasMass: false, expands: false });

      return (context): Term => {
        const blocks = types.map((some) => new ConductingCells(context, some, curves, depth, axes));
        const stores = enthalpy ? blocks.map((block) => storingCells(mesh, block, enthalpy, depth)) : [];
        const fluxes = blocks.map((block) => block.heatFlux());
        const isLinear = curves.every(({ isConstant }) => isConstant);
        return {
          tangent: { constant: isLinear, symmetric: isLinear },
          couplings: () => blocks,
          assemble(state, residual, tangent) {
            if (state.weight && !enthalpy)
              context.warn(`the part on ${describeSelection(on)} has no heatCapacity, and so stores no heat`);
            for (const block of blocks) block.assemble(state, residual, tangent);
          },
          storage: enthalpy && {
            linear: enthalpy.isLinear,
            add(...step) {
              for (const store of stores) store(...step);
            },
          },
          fluxes,
          supplies: enthalpy && [released(context, cells, enthalpy)],
          outputs: fluxes.map((flux) => pointOutput(flux.quantity, flux, flux.read)),
        };
      };
    },
  };
}

/** The heat that the matter gives off in a step of a transient. */
function released(context: Context, cells: Int32Array, enthalpy: Enthalpy): Supply {
  const find = temperatureFinder(context);
  return {
    field: temperature,
    cells,
    isMean: true,
    at({ cell, shape }, { values, previous, timeStep, weight }) {
      const own = find(nodesOf(context.mesh, cell));
      const [now, before] = [values, previous].map((all) => interpolate(all, own, shape));
      return [weight ? enthalpy.gain(now, before) / timeStep : 0];
    },
  };
}
