import { type Material, materialPoint } from "@fe/materials";
import { cellLabel, cellOf, nodesOf } from "@fe/mesh";
import { type Field, InputError, type Plan } from "@fe/model";
import type { MixedScales } from "./mixed.ts";

/** The unknowns that a mixed part adds. They are its own, so that the pressure may jump between two materials. */
export interface MixedUnknowns extends MixedScales {
  /** The mean stress of each corner node. Its swelling is the next unknown. */
  readonly ofCorner: ReadonlyMap<number, number>;
}

const volumetric: Field = { name: "mean stress or swelling", components: [], isLength: true };

export function declareMixed(plan: Plan, cells: Int32Array, material: Material): MixedUnknowns {
  const { mesh } = plan;
  const corners = new Set<number>();
  let length = 0;
  for (const cell of cells) {
    const { order, cornerCount, type } = cellOf(mesh, cell);
    if (order < 2)
      throw new InputError(`element ${cellLabel(mesh, cell)} is a ${type}, but mixed elements need quadratic cells`);
    const nodes = nodesOf(mesh, cell);
    for (const node of nodes.subarray(0, cornerCount)) corners.add(node);
    const diagonal = [0, 1, 2].map((i) => mesh.coordinates[3 * nodes[2] + i] - mesh.coordinates[3 * nodes[0] + i]);
    length += Math.hypot(...diagonal) / cells.length;
  }
  const first = plan.addNodelessUnknowns(volumetric, [...corners], 2);
  const atRest = materialPoint(material);
  material.respond(atRest);
  const ofCorner = new Map(Array.from(corners, (node, k) => [node, first + 2 * k]));
  return { ofCorner, pressure: atRest.tangent[21] / length, swelling: 1 / length };
}
