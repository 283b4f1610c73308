import { type CellType, cellOf, nodesOfCells, type Selection } from "@fe/mesh";
import {
  type Context,
  displacement,
  historyOf,
  InputError,
  internalForce,
  type Plan,
  rotation,
  type Term,
  type Value,
} from "@fe/model";
import { byType, heldNodes } from "@fe/model/internal";
import { dampingOf, layupOf, type SectionOptions } from "../section/layup.ts";
import { sectionOutputs } from "../section/outputs.ts";
import { Section } from "../section/section.ts";
import { Block } from "./block.ts";
import type { SmallCell } from "./cell.ts";
import { addBodyLoad, massOf } from "./inertia.ts";

export interface SmallShellOptions extends SectionOptions {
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
    hasMass: materials.some(({ density }) => density !== undefined),
    expands: materials.some(({ thermalStrain }) => thermalStrain),
    addBodyLoad(load, time, unknowns, forces) {
      for (const group of groups) addBodyLoad(group, load, time, unknowns, forces);
    },
  });

  return (context) => {
    const blocks = groups.map(
      ({ cells: some, element }) => new Block(context, some, element, sectionOf(some.length * element.stations.length)),
    );
    const assemble: Required<Term>["assemble"] = (state, residual, tangent) => {
      for (const block of blocks) block.assemble(state, residual, tangent);
    };
    let held: Uint8Array | undefined;
    const outputs = blocks.flatMap((block) => {
      const { reference, points } = block.element;
      const sampled = { mesh, reference, points, cells: block.cells, section: block.section };
      return sectionOutputs({ ...sampled, stretchOf: () => 1, visit: (c, state) => block.recall(c, state) });
    });
    return {
      tangent: {
        constant: materials.every(({ linear }) => linear),
        symmetric: !materials.some(({ unsymmetric }) => unsymmetric),
      },
      couplings: () => blocks,
      update() {
        held ??= heldNodes(context);
        for (const block of blocks) block.held = held;
        return true;
      },
      assemble,
      rayleigh: dampingOf(laminae),
      dissipated: () => blocks.reduce((sum, { section }) => sum + section.dissipated(), 0),
      mass(sink, { lumped = false } = {}) {
        for (const block of blocks) {
          block.cells.forEach((cell, c) => {
            block.element.visit(cell, block.section);
            sink.add(block.unknownsOf(c), massOf(block.element, block.section, lumped));
          });
        }
      },
      geometricStiffness: (state, sink) => void blocks.map((block) => block.geometricStiffness(state, sink)),
      ...historyOf(blocks.flatMap(({ section }) => section.matters)),
      outputs: [...outputs, internalForce(context.unknowns, assemble)],
    };
  };
}
