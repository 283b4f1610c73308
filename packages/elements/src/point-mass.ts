import type { Selection } from "@fe/mesh";
import { displacement, InputError, requireNodes, type TermDefinition } from "@fe/model";
import { nodePlace, onEachAxis, unknownsOfNodes } from "@fe/model/internal";

export interface PointMassOptions {
  readonly on: Selection;
  /** At each selected node. Per radian in axisymmetry. */
  readonly mass: number;
}

/** Masses at nodes, with their inertia and their weight. */
export function pointMass({ on, mass }: PointMassOptions): TermDefinition {
  return {
    name: "point mass",
    declare(plan) {
      if (!(mass >= 0 && mass < Infinity)) throw new InputError(`mass is ${mass}, but must be zero or more`);
      const nodes = requireNodes(plan.mesh, on);
      plan.addUnknowns(displacement, nodes);
      plan.addPart({
        on,
        cells: new Int32Array(),
        solid: false,
        thickness: 1,
        hasMass: true,
        expands: false,
        addBodyLoad(load, time, unknowns, forces) {
          if (load.per !== "mass") return;
          const table = unknowns.table(displacement);
          for (const node of nodes) {
            const acceleration = load.at(nodePlace(plan.mesh.coordinates, node, time));
            for (let i = 0; i < plan.dimension; i++) forces[table[3 * node + i]] += mass * acceleration[i];
          }
        },
      });
      return ({ unknowns }) => ({
        mass(sink) {
          const block = onEachAxis([mass], 3);
          for (const node of nodes) sink.add(unknownsOfNodes(unknowns, [node], [displacement]), block);
        },
      });
    },
  };
}
