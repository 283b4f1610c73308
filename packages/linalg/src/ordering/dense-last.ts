import { sequence } from "../matrix/offsets.ts";
import { type Graph, subgraph } from "./graph.ts";

/**
 * Orders a graph by `method`, but puts last the few vertices that touch a large part of it. They would end up there
 * anyway, after making minimum degree quadratic and hiding every separator.
 */
export function orderDenseLast(graph: Graph, method: (graph: Graph) => Int32Array): Int32Array {
  const { size, offsets } = graph;
  const limit = Math.max(10 * Math.sqrt(size), (4 * offsets[size]) / size);
  const isDense = (vertex: number) => offsets[vertex + 1] - offsets[vertex] > limit;
  const order = sequence(size);
  if (!order.some(isDense)) return method(graph);
  const sparse = order.filter((vertex) => !isDense(vertex));
  order.set(order.filter(isDense), sparse.length);
  order.set(method(subgraph(graph, sparse, new Int32Array(size).fill(-1))).map((place) => sparse[place]));
  return order;
}
