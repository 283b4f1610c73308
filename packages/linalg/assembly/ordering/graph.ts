import { Integers } from "../../../../kernels/span";
import { record, release, reserve } from "./stack";

/** An undirected graph without loops, with each edge listed at both ends. Scripts read its first four fields. */
@unmanaged
export class Graph {
  size: i32;
  offsets: Integers;
  neighbours: Integers;
  /** How many unknowns each vertex stands for. */
  weights: Integers;
  /** How many edges of a finer graph each edge stands for, or address 0 if there is none. */
  edgeWeights: Integers;

  static of(size: i32, offsets: Integers, neighbours: Integers, weights: Integers): Graph {
    const graph = record<Graph>();
    graph.size = size;
    graph.offsets = offsets;
    graph.neighbours = neighbours;
    graph.weights = weights;
    graph.edgeWeights = changetype<Integers>(0);
    return graph;
  }

  get totalWeight(): i32 {
    let total = 0;
    for (let vertex = 0; vertex < this.size; vertex++) total += this.weights[vertex];
    return total;
  }

  degreeOf(vertex: i32): i32 {
    return this.offsets[vertex + 1] - this.offsets[vertex];
  }

  /**
   * The graph among some vertices, numbered as they are listed. `places` has an entry of −1 for each vertex of this
   * one, before and after. Edges between two vertices from `firstHalo` on are left out.
   */
  among(vertices: Integers, size: i32, places: Integers, firstHalo: i32): Graph {
    const weights = reserve<i32>(size);
    let room = 0;
    for (let place = 0; place < size; place++) {
      const vertex = vertices[place];
      places[vertex] = place;
      weights[place] = this.weights[vertex];
      room += this.degreeOf(vertex);
    }
    const offsets = reserve<i32>(size + 1);
    const neighbours = reserve<i32>(room + 1);
    const all = this.neighbours;
    let count = 0;
    offsets[0] = 0;
    for (let place = 0; place < size; place++) {
      const limit = (place < firstHalo ? size : firstHalo) as u32;
      for (let edge = this.offsets[vertices[place]], end = this.offsets[vertices[place] + 1]; edge < end; edge++) {
        const neighbour = places[all[edge]];
        neighbours[count] = neighbour;
        count += i32((neighbour as u32) < limit);
      }
      offsets[place + 1] = count;
    }
    for (let place = 0; place < size; place++) places[vertices[place]] = -1;
    release(neighbours.at(count));
    return Graph.of(size, offsets, neighbours, weights);
  }
}
