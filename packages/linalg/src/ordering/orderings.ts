import { checkSquarePattern } from "../matrix/check.ts";
import type { SparsePattern } from "../sparse-matrix.ts";
import { expand, graphOf, type Method, orderGraph } from "./graph.ts";

/**
 * Lists the unknowns of a square pattern in an order that keeps the factors of A + Aᵀ sparse, first pivot first. Quick,
 * and the best choice for small, slender and most plane problems.
 */
export function approximateMinimumDegree(pattern: SparsePattern): Int32Array {
  return orderUnknowns(pattern, "amd");
}

/**
 * Lists the unknowns like `approximateMinimumDegree`, by multilevel nested dissection. Slower to find, but much sparser
 * on large solid meshes. The same pattern always gets the same order.
 */
export function nestedDissection(pattern: SparsePattern): Int32Array {
  return orderUnknowns(pattern, "nested-dissection");
}

function orderUnknowns(pattern: SparsePattern, method: Method): Int32Array {
  checkSquarePattern(pattern);
  const graph = graphOf(pattern);
  return expand(graph, orderGraph(graph, method));
}
