import { traitsOf } from "@fe/materials/internal";
import { type CellType, cellOf, nodesOfCells, type Selection } from "@fe/mesh";
import { type Context, displacement, InputError, type Plan, rotation, type Term, type Value } from "@fe/model";
import { byType } from "@fe/model/internal";
import { layupOf, type SectionOptions } from "../section/layup.ts";
import { Section } from "../section/section.ts";
import { sectionedTerm } from "../section/term.ts";
import { SmallBlock } from "./block.ts";
import type { SmallCell } from "./cell.ts";
import { addSmallBodyLoad, massOf } from "./inertia.ts";

export interface SmallShellOptions extends SectionOptions {
  /** The faces of a plate, or the segments of a line shell. */
  readonly on: Selection;
  /** Only "small". */
  readonly kinematics?: "small";
}

interface Kind {
  readonly name: string;
  readonly cells: Int32Array;
  readonly offset?: number;
  readonly narrow?: boolean;
  elementOf(type: CellType, thickness: Value): SmallCell;
}

/** Makes a part of shells in small displacements. */
export function declareSmall(plan: Plan, options: SmallShellOptions, kind: Kind): (context: Context) => Term {
  const { mesh } = plan;
  const { on, shearFactor, kinematics = "small" } = options;
  const { cells, offset, narrow } = kind;
  const { laminae, thickness } = layupOf(options);
  const materials = laminae.map(({ material }) => material);
  if (kinematics !== "small") throw new InputError(`a ${kind.name} does not support the kinematics "${kinematics}"`);
  if (materials.some(({ logarithmic }) => logarithmic))
    throw new InputError(`a ${kind.name} does not support rubber, which needs large strain`);
  const sectionOf = (count: number) => new Section(laminae, count, { shearFactor, narrow });
  const groups = byType(mesh, cells).map((some) => {
    const [element, section] = [kind.elementOf(cellOf(mesh, some[0]).type, thickness), sectionOf(0)];
    for (const cell of some) element.visit(cell, section);
    return { mesh, cells: some, element, section };
  });
  for (const field of [displacement, rotation]) plan.addUnknowns(field, nodesOfCells(mesh, cells));
  plan.addPart({
    on,
    cells,
    solid: false,
    sheet: { thickness, offset },
    overlays: offset !== undefined,
    thickness: 1,
    ...traitsOf(materials),
    addBodyLoad(load, time, unknowns, forces) {
      for (const group of groups) addSmallBodyLoad(group, load, time, unknowns, forces);
    },
  });

  return (context) => {
    const blocks = groups.map(
      ({ cells: some, element }) =>
        new SmallBlock(context, some, element, sectionOf(some.length * element.stations.length)),
    );
    return {
      ...sectionedTerm(context, blocks, laminae, "small"),
      mass(sink, { lumped = false } = {}) {
        for (const block of blocks) {
          block.cells.forEach((cell, c) => {
            block.element.visit(cell, block.section);
            sink.add(block.unknownsOf(c), massOf(block.element, block.section, lumped));
          });
        }
      },
    };
  };
}
