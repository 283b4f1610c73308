import { sequence } from "../matrix/offsets.ts";
import { type Graph, graphOf, type Method, orderGraph } from "../ordering/graph.ts";
import type { SparsePattern } from "../sparse-matrix.ts";
import { type EliminationTree, eliminationTree } from "./elimination-tree.ts";

/** How to order the unknowns: by a named method, or by a function that lists each unknown once, first pivot first. */
export type Ordering = "auto" | "amd" | "nested-dissection" | ((pattern: SparsePattern) => Int32Array);

/** For each vertex, dissection takes about as long as a few factorisations of this many flops could gain from it. */
const FLOPS_WORTH_DISSECTING = 5e4;

/** An order is kept for a changed pattern until it takes this many times the flops that it took when it was made. */
const STALE = 1.2;

/** The place of each unknown in the order of a similar pattern, and the flops of that order when it was new. */
export interface Precedent {
  readonly places: Int32Array;
  readonly bestFlops: number;
}

/** Before a dissection, `onRough` hears of the tree that this is meant to beat. */
export function chooseOrder(
  pattern: SparsePattern,
  ordering: Ordering,
  precedent?: Precedent,
  onRough?: (tree: EliminationTree) => void,
): { graph: Graph; tree: EliminationTree; bestFlops: number } {
  if (typeof ordering === "function") {
    const graph = graphOf(pattern, false);
    const tree = eliminationTree(graph, checkedPermutation(ordering(pattern), pattern.rows));
    return { graph, tree, bestFlops: tree.flops };
  }
  const graph = graphOf(pattern);
  if (precedent?.places.length === pattern.rows) {
    const { places, bestFlops } = precedent;
    const earlier = sequence(graph.size).map((vertex) => places[graph.members[graph.memberOffsets[vertex]]]);
    const tree = eliminationTree(
      graph,
      sequence(graph.size).sort((a, b) => earlier[a] - earlier[b]),
    );
    if (tree.flops <= STALE * bestFlops) return { graph, tree, bestFlops };
  }
  const tree = freshTree(graph, ordering, onRough);
  return { graph, tree, bestFlops: tree.flops };
}

function freshTree(graph: Graph, ordering: Ordering, onRough?: (tree: EliminationTree) => void): EliminationTree {
  const treeBy = (method: Method) => eliminationTree(graph, orderGraph(graph, method));
  if (ordering === "nested-dissection") return treeBy("nested-dissection");
  const byDegree = treeBy("amd");
  if (ordering === "amd" || byDegree.flops <= FLOPS_WORTH_DISSECTING * graph.size) return byDegree;
  onRough?.(byDegree);
  const dissected = treeBy("nested-dissection");
  return dissected.flops < byDegree.flops ? dissected : byDegree;
}

function checkedPermutation(order: Int32Array, size: number): Int32Array {
  const sorted = Int32Array.from(order).sort();
  if (sorted.length !== size || sorted.some((unknown, place) => unknown !== place)) {
    throw new RangeError(`An ordering must list each of the ${size} unknowns once.`);
  }
  return order;
}
