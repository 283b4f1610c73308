import { groupByKey, sequence } from "../matrix/offsets.ts";
import type { Graph } from "../ordering/graph.ts";
import type { EliminationTree } from "./elimination-tree.ts";

/** Groups of vertices that are eliminated together, each after its children. */
export interface Supernodes {
  /** Supernode s holds `order[offsets[s]]` up to `order[offsets[s + 1]]`. */
  readonly order: Int32Array;
  readonly offsets: Int32Array;
  readonly parents: Int32Array;
  readonly borderSizes: Int32Array;
}

/** Handing a contribution to the parent takes about as long as computing with this many zeros in each of its rows. */
const ZEROS_PER_BORDER_ROW = 4;
/** The same for setting up a front at all. */
const ZEROS_PER_FRONT = 64;

/** Merges nodes into their parents wherever the zeros that this stores cost less than a front of their own. */
export function amalgamate(graph: Graph, tree: EliminationTree): Supernodes {
  const { parents, borderSizes } = tree;
  const size = graph.size;
  const owned = tree.order.map((vertex) => graph.weights[vertex]);
  const leaders = sequence(size);
  const merge = (node: number, parent: number) => {
    leaders[node] = parent;
    owned[parent] += owned[node];
  };
  const zerosOfMerging = (node: number, parent: number) =>
    owned[node] * (owned[parent] + borderSizes[parent] - borderSizes[node]);

  // Chains without any zeros go first, since a child's zeros span the whole chain that it joins.
  for (let node = 0; node < size; node++) {
    if (parents[node] >= 0 && zerosOfMerging(node, parents[node]) === 0) merge(node, parents[node]);
  }
  flatten(leaders);
  for (let node = 0; node < size; node++) {
    if (leaders[node] !== node || parents[node] < 0) continue;
    const parent = leaders[parents[node]];
    if (zerosOfMerging(node, parent) <= ZEROS_PER_BORDER_ROW * borderSizes[node] + ZEROS_PER_FRONT) merge(node, parent);
  }
  flatten(leaders);
  return collect(tree, leaders);
}

function flatten(leaders: Int32Array): void {
  for (let node = leaders.length - 1; node >= 0; node--) leaders[node] = leaders[leaders[node]];
}

function collect(tree: EliminationTree, leaders: Int32Array): Supernodes {
  const tops = leaders.filter((leader, node) => leader === node);
  const numbers = new Int32Array(leaders.length);
  for (let index = 0; index < tops.length; index++) numbers[tops[index]] = index;
  const { offsets, items } = groupByKey(
    leaders.map((leader) => numbers[leader]),
    tops.length,
  );
  return {
    order: items.map((node) => tree.order[node]),
    offsets,
    parents: tops.map((top) => (tree.parents[top] < 0 ? -1 : numbers[leaders[tree.parents[top]]])),
    borderSizes: tops.map((top) => tree.borderSizes[top]),
  };
}
