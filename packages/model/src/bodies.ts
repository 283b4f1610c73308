import { type Mesh, nodeCount, nodesOf } from "@fe/mesh";
import type { Context } from "./definition.ts";
import { disjointSets } from "./disjoint-sets.ts";
import { anchorRows, rigidRows } from "./rigid-motion.ts";

/** For each node, a node that stands for all that these cells, and the `joined` sets of nodes, connect it with. */
export function bodiesOf(mesh: Mesh, cells: Iterable<number>, joined: readonly ArrayLike<number>[] = []): Int32Array {
  const sets = disjointSets(nodeCount(mesh));
  const join = (nodes: ArrayLike<number>) => {
    for (let a = 1; a < nodes.length; a++) sets.join(nodes[a], nodes[0]);
  };
  for (const cell of cells) join(nodesOf(mesh, cell));
  for (const nodes of joined) join(nodes);
  return new Int32Array(nodeCount(mesh)).map((_, node) => sets.rootOf(node));
}

/**
 * Flags the nodes of the bodies whose own fixed unknowns leave them no rigid motion, and are more than one clamped
 * node. Not before the first `update`.
 */
export function heldNodes(context: Context): Uint8Array {
  const { mesh, parts, unknowns, isUntied, reduce } = context;
  const bodyOf = bodiesOf(mesh, Int32Array.from(parts.flatMap(({ cells }) => [...cells])));
  const isFixed = (unknown: number) => !isUntied(unknown) && reduce([unknown], [1]).size === 0;
  const anchored = new Map<number, Set<number>>();
  unknowns.nodeOf.forEach((node, unknown) => {
    if (node >= 0 && isFixed(unknown)) anchored.set(bodyOf[node], (anchored.get(bodyOf[node]) ?? new Set()).add(node));
  });
  const isHeld = (nodes: Set<number>) => {
    const rows = rigidRows(context, [...nodes]).filter(({ unknown }) => isFixed(unknown));
    const translations = rows.filter(({ modes }) => modes[0] + modes[1] + modes[2] > 0);
    return anchorRows(rows).anchors.length === 6 && anchorRows(translations).anchors.length > 3;
  };
  const held = new Set([...anchored].flatMap(([body, nodes]) => (isHeld(nodes) ? [body] : [])));
  return Uint8Array.from(bodyOf, (body) => Number(held.has(body)));
}
