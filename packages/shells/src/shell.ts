import { cellLabel, cellOf, centreFaces, nodesOf, nodesOfCells, type Selection } from "@fe/mesh";
import {
  type Constraint,
  type Context,
  displacement,
  historyOf,
  InputError,
  internalForce,
  requireCells,
  rotation,
  type Term,
  type TermDefinition,
} from "@fe/model";
import { byType, heldNodes, requireChoice } from "@fe/model/internal";
import { Block } from "./heterosis/block.ts";
import { CellGeometry } from "./heterosis/cell-geometry.ts";
import { addBodyLoad, addMass } from "./heterosis/inertia.ts";
import { type Rule, ruleOf } from "./heterosis/rule.ts";
import { dampingOf, layupOf, type SectionOptions } from "./section/layup.ts";
import { sectionOutputs } from "./section/outputs.ts";
import { Section } from "./section/section.ts";

/** For each kinematics, the stretch of the thickness from its strain. */
const STRETCHES = {
  small: () => 1,
  "large-rotation": (strain: number) => Math.sqrt(1 + 2 * strain),
  "large-strain": Math.exp,
};

export interface ShellOptions extends SectionOptions {
  /** Only its faces count, which must be quadratic. They are the middle surface. */
  readonly on: Selection;
  /**
   * "large-rotation" gives the law the Green-Lagrange strain, and "large-strain" the logarithmic one. The default is
   * "small", but "large-strain" for rubber.
   */
  readonly kinematics?: keyof typeof STRETCHES;
  /**
   * Slender triangles have their strains tied along their edges, against locking. This ties the stocky ones too, which are
   * then more accurate, but no longer Code_Aster's.
   */
  readonly tiedTriangles?: boolean;
}

/**
 * The heterosis shell, thick or thin, on quadrangles of nine nodes and triangles of seven. QUAD8 and TRIA6 cells are given
 * their centre node, which has rotations of its own, and translates with the others.
 */
export function shell(options: ShellOptions): TermDefinition {
  const { on, axis, shearFactor } = options;
  return {
    name: "shell",
    space: { dimension: 3, axisymmetric: false },
    prepare: (mesh) => centreFaces(mesh, { of: on }),
    declare(plan) {
      const { mesh } = plan;
      const { laminae, thickness } = layupOf(options);
      const materials = laminae.map(({ material }) => material);
      const rubber = materials.some(({ logarithmic }) => logarithmic);
      const { kinematics = rubber ? "large-strain" : "small" } = options;
      requireChoice("kinematics", kinematics, Object.keys(STRETCHES));
      if (rubber && kinematics !== "large-strain")
        throw new InputError(`its material needs the kinematics "large-strain", not "${kinematics}"`);
      const cells = requireCells(mesh, on, 2);
      const linear = cells.find((cell) => cellOf(mesh, cell).order === 1);
      if (linear !== undefined) {
        const cure = 'raise the mesh with "quadratic: true" in a study, or toQuadratic in a script, or use a plate';
        throw new InputError(
          `element ${cellLabel(mesh, linear)} is linear, but a shell takes quadratic faces: ${cure}`,
        );
      }
      const groups = byType(mesh, cells).map((some) => {
        const rule = ruleOf(cellOf(mesh, some[0]).type);
        const geometry = new CellGeometry(mesh, rule, { thickness, axis, tied: options.tiedTriangles });
        for (const cell of some) geometry.visit(cell);
        return { mesh, cells: some, rule, geometry, laminae };
      });
      const large = kinematics !== "small";
      for (const field of [displacement, rotation]) plan.addUnknowns(field, nodesOfCells(mesh, cells));
      plan.addPart({
        on,
        cells,
        solid: false,
        large,
        sheet: { thickness, followers: new Set(Array.from(cells, (cell) => nodesOf(mesh, cell).at(-1) ?? -1)) },
        thickness: 1,
        hasMass: materials.some(({ density }) => density !== undefined),
        expands: materials.some(({ thermalStrain }) => thermalStrain),
        addBodyLoad(load, time, unknowns, forces) {
          for (const group of groups) addBodyLoad(group, load, time, unknowns, forces);
        },
      });

      return (context) => {
        if ((shearFactor ?? 0) > 100)
          context.warn(
            "a shearFactor this large also firms the springs about the normals, which can stiffen the whole shell",
          );
        const symmetric = !materials.some(({ unsymmetric }) => unsymmetric);
        const blocks = groups.map(({ cells: some, rule, geometry }) => {
          const section = new Section(laminae, some.length * rule.full.length, {
            kinematics,
            shearFactor,
          });
          return new Block(context, some, geometry, section, { large, symmetric });
        });
        const assemble: Required<Term>["assemble"] = (state, residual, tangent) => {
          for (const block of blocks) block.assemble(state, residual, tangent);
        };
        let held: Uint8Array | undefined;
        const outputs = blocks.flatMap((block, b) => {
          const { cell: reference, points } = groups[b].rule;
          const sampled = { mesh, reference, points, cells: block.cells, section: block.section };
          return sectionOutputs({
            ...sampled,
            stretchOf: STRETCHES[kinematics],
            visit: (c, state) => block.recall(c, state),
          });
        });
        return {
          tangent: { constant: !large && materials.every((material) => material.linear), symmetric, geometric: large },
          constraints: groups.flatMap((group) =>
            Array.from(group.cells).flatMap((cell) => followRim(context, cell, group.rule)),
          ),
          couplings: () => blocks,
          update() {
            held ??= large ? new Uint8Array() : heldNodes(context);
            for (const block of blocks) block.held = held;
            return true;
          },
          assemble,
          rayleigh: dampingOf(laminae),
          dissipated: () => blocks.reduce((sum, { section }) => sum + section.dissipated(), 0),
          mass(sink, { lumped = false, turning = false } = {}) {
            const kind = { lumped, turning: turning && large, orientations: large ? context.orientations : undefined };
            for (const [b, block] of blocks.entries()) addMass(block, groups[b].geometry, sink, kind);
          },
          geometricStiffness: (state, sink) => void blocks.map((block) => block.geometricStiffness(state, sink)),
          ...historyOf(blocks.flatMap(({ section }) => section.matters)),
          outputs: [...outputs, internalForce(context.unknowns, assemble)],
        };
      };
    },
  };
}

/** A centre node goes where the rim takes it. So loads, contact and results may treat the cell as any face of its type. */
function followRim({ mesh, unknowns }: Context, cell: number, { centre }: Rule): Constraint[] {
  const nodes = [...nodesOf(mesh, cell)].reverse();
  const coefficients = [1, ...centre.rimShape.map((share) => -share).reverse()];
  const table = unknowns.table(displacement);
  return [0, 1, 2].map((i) => ({ kind: "weak", unknowns: nodes.map((node) => table[3 * node + i]), coefficients }));
}
