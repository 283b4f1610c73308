import { Integers } from "../../../../kernels/span";
import { orderByDissection } from "./dissection/dissect";
import { Graph } from "./graph";
import { orderByMinimumDegree } from "./minimum-degree";
import { filled, release, reserve } from "./stack";

/**
 * Lists the vertices of a graph in `order`, with all memory from `scratch` on to work in. The few that touch a large
 * part of it come last. They would end up there anyway, after making minimum degree quadratic and hiding every
 * separator.
 */
export function orderGraph(
  size: i32,
  offsets: Integers,
  neighbours: Integers,
  weights: Integers,
  dissects: bool,
  order: Integers,
  scratch: usize,
): void {
  release(scratch);
  const graph = Graph.of(size, offsets, neighbours, weights);
  const limit = max(10 * sqrt(size as f64), (4 * (offsets[size] as f64)) / size);
  const sparse = reserve<i32>(size);
  let count = 0;
  for (let vertex = 0; vertex < size; vertex++) if (graph.degreeOf(vertex) <= limit) sparse[count++] = vertex;
  for (let vertex = 0, place = count; vertex < size; vertex++)
    if (graph.degreeOf(vertex) > limit) order[place++] = vertex;
  const rest = count < size ? graph.among(sparse, count, filled(size, -1), count) : graph;
  const inner = dissects ? orderByDissection(rest) : orderByMinimumDegree(rest, count);
  for (let place = 0; place < count; place++) order[place] = sparse[inner[place]];
}
