import { nodeCount } from "../access.ts";
import { Groups } from "../builder.ts";
import type { Mesh } from "../mesh.ts";

/**
 * The mesh with only the nodes `kept`, renumbered in that order. In cells and groups a node is first replaced by its
 * entry in `substitutes`; groups lose the nodes that are then not kept, and cells must have none.
 */
export function keepNodes(mesh: Mesh, kept: Int32Array, substitutes?: Int32Array): Mesh {
  const numbers = new Int32Array(nodeCount(mesh)).fill(-1);
  const coordinates = new Float64Array(3 * kept.length);
  kept.forEach((node, number) => {
    numbers[node] = number;
    for (let axis = 0; axis < 3; axis++) coordinates[3 * number + axis] = mesh.coordinates[3 * node + axis];
  });
  const renumber = (node: number) => numbers[substitutes?.[node] ?? node];
  const groups = new Groups();
  groups.include(mesh.nodeGroups, renumber);
  const labels = mesh.nodeLabels;
  return {
    ...mesh,
    coordinates,
    cellNodes: mesh.cellNodes.map(renumber),
    nodeGroups: groups.build(),
    nodeLabels: labels && Array.from(kept, (node) => labels[node]),
  };
}
