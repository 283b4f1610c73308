import { invertPermutation } from "../matrix/offsets.ts";
import type { Graph } from "../ordering/graph.ts";

/** What eliminating a graph in some order costs. The tree's nodes are the places in `order`, each after its subtree. */
export interface EliminationTree {
  readonly order: Int32Array;
  /** −1 for a root. */
  readonly parents: Int32Array;
  /** How many later unknowns each vertex is coupled to when it is eliminated. */
  readonly borderSizes: Int32Array;
  /** The entries of the Cholesky factor, with its diagonal. */
  readonly factorEntries: number;
  /** The sum of its squared column lengths, which is about the additions and multiplications that find it. */
  readonly flops: number;
}

/** Builds the tree of an order, and rearranges that order, at no cost in fill, so that subtrees are contiguous. */
export function eliminationTree(graph: Graph, givenOrder: Int32Array): EliminationTree {
  const givenParents = findParents(graph, givenOrder);
  const places = postorderPlaces(givenParents);
  const order = new Int32Array(graph.size);
  const parents = new Int32Array(graph.size);
  for (let node = 0; node < graph.size; node++) {
    order[places[node]] = givenOrder[node];
    parents[places[node]] = givenParents[node] < 0 ? -1 : places[givenParents[node]];
  }
  const borderSizes = countColumns(graph, order, parents);
  let factorEntries = 0;
  let flops = 0;
  for (let node = 0; node < graph.size; node++) {
    for (let left = graph.weights[order[node]]; left > 0; left--) {
      const length = borderSizes[node]--;
      factorEntries += length;
      flops += length * length;
    }
  }
  return { order, parents, borderSizes, factorEntries, flops };
}

/** The place of each node in a postorder that keeps siblings in order. Parents must come after their children. */
function postorderPlaces(parents: Int32Array): Int32Array {
  const size = parents.length;
  const sizes = new Int32Array(size).fill(1);
  for (let node = 0; node < size; node++) if (parents[node] >= 0) sizes[parents[node]] += sizes[node];
  const places = new Int32Array(size);
  const lastFree = new Int32Array(size + 1);
  lastFree[size] = size - 1;
  for (let node = size - 1; node >= 0; node--) {
    const parent = parents[node] < 0 ? size : parents[node];
    places[node] = lastFree[parent];
    lastFree[parent] -= sizes[node];
    lastFree[node] = places[node] - 1;
  }
  return places;
}

function findParents({ size, offsets, neighbours }: Graph, order: Int32Array): Int32Array {
  const places = invertPermutation(order);
  const parents = new Int32Array(size).fill(-1);
  const shortcuts = new Int32Array(size).fill(-1);
  for (let node = 0; node < size; node++) {
    for (let edge = offsets[order[node]], end = offsets[order[node] + 1]; edge < end; edge++) {
      let climber = places[neighbours[edge]];
      while (climber >= 0 && climber < node) {
        const above = shortcuts[climber];
        shortcuts[climber] = node;
        if (above < 0) parents[climber] = node;
        climber = above;
      }
    }
  }
  return parents;
}

/**
 * The weight of each column of the factor, after Gilbert, Ng and Peyton. Row i of the factor is a subtree with root i.
 * Adding i's weight at each of its entries in A, and removing it where consecutive entries' paths meet and above i,
 * makes the sum over any node's descendants that weight if the node is in the row, and 0 otherwise.
 */
function countColumns({ size, offsets, neighbours, weights }: Graph, order: Int32Array, parents: Int32Array) {
  const places = invertPermutation(order);
  const counts = new Int32Array(size);
  const lastEntries = new Int32Array(size).fill(-1);
  const shortcuts = new Int32Array(size).fill(-1);
  for (let node = 0; node < size; node++) {
    const vertex = order[node];
    if (lastEntries[node] < 0) counts[node] += weights[vertex];
    for (let edge = offsets[vertex], end = offsets[vertex + 1]; edge < end; edge++) {
      const row = places[neighbours[edge]];
      if (row < node) continue;
      const weight = weights[neighbours[edge]];
      counts[node] += weight;
      if (lastEntries[row] >= 0) counts[unfinishedAncestor(shortcuts, lastEntries[row])] -= weight;
      lastEntries[row] = node;
    }
    shortcuts[node] = parents[node];
    if (parents[node] >= 0) counts[parents[node]] += counts[node] - weights[vertex];
  }
  return counts;
}

function unfinishedAncestor(shortcuts: Int32Array, start: number): number {
  let root = start;
  while (shortcuts[root] >= 0) root = shortcuts[root];
  for (let node = start; node !== root; ) {
    const above = shortcuts[node];
    shortcuts[node] = root;
    node = above;
  }
  return root;
}
