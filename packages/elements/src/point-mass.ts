import type { Selection } from "@fe/mesh";
import { displacement, InputError, nodePlace, requireNodes, type TermDefinition } from "@fe/model";

export interface PointMassOptions {
  readonly on: Selection;
  /** At each selected node. Per radian in axisymmetry. */
  readonly mass: number;
}

/** Masses at nodes, on which gravity and spin act. */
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
        addBodyLoad(load, unknowns, forces) {
          if (load.per !== "mass") return;
          const table = unknowns.table(displacement);
          for (const node of nodes) {
            const acceleration = load.at(nodePlace(plan.mesh.coordinates, node, load.time));
            for (let i = 0; i < plan.dimension; i++) forces[table[3 * node + i]] += mass * acceleration[i];
          }
        },
      });
      return () => ({});
    },
  };
}
