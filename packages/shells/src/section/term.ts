import { type KinematicsName, STRETCHES } from "@fe/materials/internal";
import {
  type Context,
  type Couplings,
  historyOf,
  internalForce,
  type State,
  type TangentSink,
  type Term,
} from "@fe/model";
import { heldNodes } from "@fe/model/internal";
import { dampingOf, type Lamina } from "./layup.ts";
import { type SectionedCells, sectionOutputs } from "./outputs.ts";

/** The cells of one type in a shell, a plate or a line shell, and the loops over them. */
export interface SectionedBlock extends Couplings, Pick<SectionedCells, "cells" | "reference" | "points" | "section"> {
  /** Flags the nodes whose body the supports hold. */
  held?: Uint8Array;
  assemble(state: State, residual: Float64Array, tangent?: TangentSink): void;
  geometricStiffness(state: State, sink: TangentSink): void;
  /** Takes up the cell at index `c` in a committed state, and returns what takes up each of its points. */
  recall: SectionedCells["visit"];
}

/** What the elements that have a section share: all of their term but its mass and its constraints. */
export function sectionedTerm(
  context: Context,
  blocks: readonly SectionedBlock[],
  laminae: readonly Lamina[],
  kinematics: KinematicsName,
): Term {
  const large = kinematics !== "small";
  const assemble: Required<Term>["assemble"] = (state, residual, tangent) => {
    for (const block of blocks) block.assemble(state, residual, tangent);
  };
  const outputs = blocks.flatMap((block) => {
    const { cells, reference, points, section } = block;
    const sampled = { mesh: context.mesh, cells, reference, points, section };
    return sectionOutputs({
      ...sampled,
      stretchOf: STRETCHES[kinematics],
      visit: (c, state) => block.recall(c, state),
    });
  });
  let held: Uint8Array | undefined;
  return {
    tangent: {
      constant: !large && laminae.every(({ material }) => material.linear),
      symmetric: !laminae.some(({ material }) => material.unsymmetric),
      geometric: large,
    },
    couplings: () => blocks,
    update() {
      // A spring to the ground would resist a large rotation.
      held ??= large ? new Uint8Array() : heldNodes(context);
      for (const block of blocks) block.held = held;
      return true;
    },
    assemble,
    geometricStiffness(state, sink) {
      for (const block of blocks) block.geometricStiffness(state, sink);
    },
    rayleigh: dampingOf(laminae),
    dissipated: () => blocks.reduce((sum, { section }) => sum + section.dissipated(), 0),
    ...historyOf(blocks.flatMap(({ section }) => section.matters)),
    outputs: [...outputs, internalForce(context.unknowns, assemble)],
  };
}
