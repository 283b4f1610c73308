import { kinematicsFor, STRETCHES, traitsOf } from "@fe/materials/internal";
import { cellOf, centreFaces, nodesOf, nodesOfCells, type Selection } from "@fe/mesh";
import { type Constraint, type Context, displacement, requireCells, rotation, type TermDefinition } from "@fe/model";
import { byType, requireChoice } from "@fe/model/internal";
import { cellFault, RAISE_THE_MESH } from "./faults.ts";
import { HeterosisBlock } from "./heterosis/block.ts";
import { CellGeometry } from "./heterosis/cell-geometry.ts";
import { addHeterosisBodyLoad, addMass } from "./heterosis/inertia.ts";
import { type Rule, ruleOf } from "./heterosis/rule.ts";
import { layupOf, type SectionOptions } from "./section/layup.ts";
import { Section } from "./section/section.ts";
import { sectionedTerm } from "./section/term.ts";

export interface ShellOptions extends SectionOptions {
  /** Only its faces count, which must be quadratic. They are the middle surface. */
  readonly on: Selection;
  /**
   * "large-rotation" gives the law the Green-Lagrange strain, and "large-strain" the logarithmic one. The default is
   * "small", but "large-strain" for rubber.
   */
  readonly kinematics?: "small" | "large-rotation" | "large-strain";
  /**
   * Slender triangles have their strains tied along their edges, against locking. This ties the stocky ones too, which
   * are then more accurate, but no longer Code_Aster's.
   */
  readonly tiedTriangles?: boolean;
}

/**
 * The heterosis shell, thick or thin, on quadrangles of nine nodes and triangles of seven. QUAD8 and TRIA6 cells are
 * given their centre node, which has rotations of its own, and translates with the others.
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
      const kinematics = kinematicsFor(materials, options.kinematics);
      requireChoice("kinematics", kinematics, Object.keys(STRETCHES));
      const cells = requireCells(mesh, on, 2);
      const linear = cells.find((cell) => cellOf(mesh, cell).order === 1);
      if (linear !== undefined)
        throw cellFault(
          mesh,
          linear,
          `is linear, but a shell takes quadratic faces: ${RAISE_THE_MESH}, or use a plate`,
        );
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
        ...traitsOf(materials),
        addBodyLoad(load, time, unknowns, forces) {
          for (const group of groups) addHeterosisBodyLoad(group, load, time, unknowns, forces);
        },
      });

      return (context) => {
        if ((shearFactor ?? 0) > 100)
          context.warn(
            "a shearFactor this large also firms the springs about the normals, which can stiffen the whole shell",
          );
        const symmetric = !materials.some(({ unsymmetric }) => unsymmetric);
        const blocks = groups.map(({ cells: some, rule, geometry }) => {
          const section = new Section(laminae, some.length * rule.full.length, { kinematics, shearFactor });
          return new HeterosisBlock(context, some, geometry, section, { large, symmetric });
        });
        return {
          ...sectionedTerm(context, blocks, laminae, kinematics),
          constraints: groups.flatMap((group) =>
            Array.from(group.cells).flatMap((cell) => followRim(context, cell, group.rule)),
          ),
          mass(sink, { lumped = false, turning = false } = {}) {
            const kind = { lumped, turning: turning && large, orientations: large ? context.orientations : undefined };
            for (const [b, block] of blocks.entries()) addMass(block, groups[b].geometry, sink, kind);
          },
        };
      };
    },
  };
}

/**
 * A centre node goes where the rim takes it. So loads, contact and results may treat the cell as any face of its type.
 */
function followRim({ mesh, unknowns }: Context, cell: number, { centre }: Rule): Constraint[] {
  const nodes = [...nodesOf(mesh, cell)].reverse();
  const coefficients = [1, ...centre.rimShape.map((share) => -share).reverse()];
  const table = unknowns.table(displacement);
  return [0, 1, 2].map((i) => ({ kind: "weak", unknowns: nodes.map((node) => table[3 * node + i]), coefficients }));
}
