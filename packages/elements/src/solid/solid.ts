import type { Material } from "@fe/materials";
import { inPlace, inPlaneStress, traitsOf } from "@fe/materials/internal";
import { type Mesh, nodesOfCells, type Selection } from "@fe/mesh";
import {
  displacement,
  historyOf,
  InputError,
  internalForce,
  type MaterialAxes,
  requireCells,
  type Space,
  type Term,
  type TermDefinition,
} from "@fe/model";
import { byType, checkCells, type Rule, requireChoice, requirePlane, requirePositive } from "@fe/model/internal";
import { chooseKinematics } from "../kinematics/choose.ts";
import { Block, type Formulation } from "./block.ts";
import { bodyLoadOn } from "./body-load.ts";
import { addMass } from "./mass.ts";
import { declareMixed } from "./mixed/unknowns.ts";
import { pointOutputs, stressFlux } from "./outputs.ts";
import { TEMPERATURE } from "./surroundings.ts";
import { VolumeKernel } from "./volume-kernel.ts";

export interface SolidOptions {
  /** Only its volumes count, or its faces in two dimensions. */
  readonly on: Selection;
  readonly material: Material;
  /**
   * "reduced" gives QUAD4 and HEXA8 one stabilised point, which frees them of locking, and QUAD8 and HEXA20 two points
   * in each direction. Default "full".
   */
  readonly integration?: "full" | "reduced";
  /**
   * "large-rotation" gives the law the Green-Lagrange strain, and "large-strain" the logarithmic one. The default is
   * "small", but "large-strain" for rubber.
   */
  readonly kinematics?: "small" | "large-rotation" | "large-strain";
  /** "mixed" adds unknowns that keep quadratic cells of a nearly incompressible material from locking. */
  readonly formulation?: "displacement" | "mixed";
  /** The material's x and y axes in the undeformed part. The global ones by default. */
  readonly axes?: MaterialAxes;
}

export interface PlaneOptions extends SolidOptions {
  /** Default 1. */
  readonly thickness?: number;
}

/** A three-dimensional solid on volumes of any type. */
export function solid(options: SolidOptions): TermDefinition {
  return continuum("solid", { dimension: 3, axisymmetric: false }, options);
}

/** A slice of a long body, in the x-y plane. */
export function planeStrain(options: PlaneOptions): TermDefinition {
  return continuum("plane strain", { dimension: 2, axisymmetric: false }, options);
}

/** A thin sheet, loaded in the x-y plane. Any law will do. */
export function planeStress(options: PlaneOptions): TermDefinition {
  return continuum("plane stress", { dimension: 2, axisymmetric: false }, options, true);
}

/** A body of revolution with x as radius and y as axis. Nodal forces are per radian, and zz is the hoop direction. */
export function axisymmetric(options: SolidOptions): TermDefinition {
  return continuum("axisymmetric", { dimension: 2, axisymmetric: true }, options);
}

function continuum(name: string, space: Space, options: PlaneOptions, thin = false): TermDefinition {
  const { on, axes, integration = "full", thickness = 1 } = options;
  const placed = inPlace(options.material, axes !== undefined);
  const material = thin ? inPlaneStress(placed) : placed;
  const mixed = options.formulation === "mixed";
  return {
    name,
    space,
    declare(plan) {
      const { mesh } = plan;
      requireChoice("integration", integration, ["full", "reduced"]);
      requireChoice("formulation", options.formulation ?? "displacement", ["displacement", "mixed"]);
      if (mixed && (thin || integration === "reduced")) {
        throw new InputError(`the mixed formulation does not go with ${thin ? "plane stress" : "reduced integration"}`);
      }
      if (options.thickness !== undefined && (space.dimension === 3 || space.axisymmetric))
        throw new InputError("only a plane takes a thickness");
      requirePositive("thickness", thickness);
      const cells = requireCells(mesh, on, space.dimension);
      const nodes = nodesOfCells(mesh, cells);
      const types = byType(mesh, cells);
      if (space.dimension === 2) requirePlane(mesh, nodes, space);
      for (const some of types) checkCells(mesh, some, (rule) => measuring(mesh, rule));

      const formulation: Formulation = {
        material,
        axes,
        kinematics: chooseKinematics(material, options.kinematics),
        mixed: mixed ? declareMixed(plan, cells, material) : undefined,
        reduced: integration === "reduced",
        depth: space.axisymmetric ? "radius" : thickness,
      };
      plan.addUnknowns(displacement, nodes);
      plan.addPart({
        on,
        cells,
        solid: true,
        bulges: true,
        large: !formulation.kinematics.linear,
        thickness,
        ...traitsOf([material]),
        density: material.density,
        addBodyLoad: bodyLoadOn(mesh, types, formulation),
      });

      return (context) => {
        const alike = types.flatMap((some) => grouped(some, (cell) => context.bubbles.get(cell)?.length ?? 0));
        const blocks = alike.map((some) => new Block(context, some, formulation));
        const assemble: Required<Term>["assemble"] = (state, residual, tangent) => {
          for (const block of blocks) block.assemble(state, residual, tangent);
        };
        return {
          tangent: {
            constant: formulation.kinematics.linear && !!material.linear,
            symmetric: !material.unsymmetric,
            mild: !!material.linear,
            geometric: !formulation.kinematics.linear,
          },
          couplings: () => blocks,
          assemble,
          rayleigh: material.damping,
          dissipated: () => blocks.reduce((sum, { matter }) => sum + matter.dissipated(), 0),
          mass(sink, { lumped = false } = {}) {
            for (const some of types) addMass(context, some, formulation, sink, lumped);
          },
          geometricStiffness(state, sink) {
            for (const block of blocks) block.geometricStiffness(state, sink);
          },
          ...historyOf(blocks.flatMap(({ histories }) => histories)),
          imports: material.thermalStrain || material.referenceTemperature !== undefined ? [TEMPERATURE] : [],
          fluxes: blocks.map((block) => stressFlux(mesh, block)),
          outputs: [...blocks.flatMap((block) => pointOutputs(mesh, block)), internalForce(context.unknowns, assemble)],
        };
      };
    },
  };
}

function grouped(cells: Int32Array, kindOf: (cell: number) => number): Int32Array[] {
  return [...new Set(cells.map(kindOf))].map((kind) => cells.filter((cell) => kindOf(cell) === kind));
}

function measuring(mesh: Mesh, rule: Rule): VolumeKernel | undefined {
  const kernel = VolumeKernel.takes(rule) ? new VolumeKernel(mesh, rule) : undefined;
  kernel?.begin();
  return kernel;
}
