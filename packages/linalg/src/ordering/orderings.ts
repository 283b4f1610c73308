import { checkSquarePattern } from "../matrix/check.ts";
import type { SparsePattern } from "../sparse-matrix.ts";
import { compress, expand } from "./compress.ts";
import { orderDenseLast } from "./dense-last.ts";
import { orderByDissection } from "./dissection/dissect.ts";
import { type Graph, graphOf } from "./graph.ts";
import { orderByMinimumDegree } from "./minimum-degree.ts";

/**
 * Lists the unknowns of a square pattern in an order that keeps the factors of A + Aᵀ sparse, first pivot first. Quick,
 * and the best choice for small, slender and most plane problems.
 */
export function approximateMinimumDegree(pattern: SparsePattern): Int32Array {
  return orderUnknowns(pattern, orderByMinimumDegree);
}

/**
 * Lists the unknowns like `approximateMinimumDegree`, by multilevel nested dissection. Slower to find, but much sparser
 * on large solid meshes. The same pattern always gets the same order.
 */
export function nestedDissection(pattern: SparsePattern): Int32Array {
  return orderUnknowns(pattern, orderByDissection);
}

function orderUnknowns(pattern: SparsePattern, method: (graph: Graph) => Int32Array): Int32Array {
  checkSquarePattern(pattern);
  const graph = compress(graphOf(pattern));
  return expand(graph, orderDenseLast(graph, method));
}
