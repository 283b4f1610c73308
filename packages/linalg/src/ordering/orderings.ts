import { checkSquarePattern } from "../matrix/check.ts";
import type { SparsePattern } from "../sparse-matrix.ts";
import { compress, expand } from "./compress.ts";
import { graphOf } from "./graph.ts";
import { type Method, orderGraph } from "./order-graph.ts";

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
  const graph = compress(graphOf(pattern));
  return expand(graph, orderGraph(graph, method));
}
