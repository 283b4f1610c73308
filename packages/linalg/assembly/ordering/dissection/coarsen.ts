import { Integers } from "../../../../../kernels/span";
import { Graph } from "../graph";
import { copy, filled, mark, release, reserve, sequence } from "../stack";
import { random } from "./random";

/** Vertices are shuffled only within runs this long, which breaks up regular patterns and still suits the cache. */
const SHUFFLED_RUN = 256;

/**
 * Merges pairs of neighbours, up to the weight `heaviest`. Returns the coarse graph, and writes where each vertex went.
 */
export function coarsen(fine: Graph, heaviest: i32, targets: Integers): Graph {
  const mates = matchHeavyEdges(fine, heaviest);
  let size = 0;
  for (let vertex = 0; vertex < fine.size; vertex++)
    targets[vertex] = mates[vertex] < vertex ? targets[mates[vertex]] : size++;
  return contract(fine, mates, targets, size);
}

/** Heavy edges vanish inside the coarse vertices, so that the edges left to cut are light. */
function matchHeavyEdges(graph: Graph, heaviest: i32): Integers {
  const neighbours = graph.neighbours;
  const weights = graph.weights;
  const edgeWeights = graph.edgeWeights;
  const mates = filled(graph.size, -1);
  const start = mark();
  const visits = sequence(graph.size);
  for (let index = 1; index < graph.size; index++) {
    const other = index - random((index % SHUFFLED_RUN) + 1);
    visits[index] = visits[other];
    visits[other] = index;
  }
  for (let index = 0; index < graph.size; index++) {
    const vertex = visits[index];
    if (mates[vertex] >= 0) continue;
    const room = heaviest - weights[vertex];
    let mate = vertex;
    let best: f64 = 0;
    for (let edge = graph.offsets[vertex], end = graph.offsets[vertex + 1]; edge < end; edge++) {
      const neighbour = neighbours[edge];
      if (mates[neighbour] >= 0 || weights[neighbour] > room) continue;
      const strength = (weightOf(edgeWeights, edge) as f64) / weights[neighbour];
      if (strength <= best) continue;
      best = strength;
      mate = neighbour;
    }
    mates[vertex] = mate;
    mates[mate] = vertex;
  }
  release(start);
  return mates;
}

function weightOf(edgeWeights: Integers, edge: i32): i32 {
  return edgeWeights.at(0) ? edgeWeights[edge] : 1;
}

function contract(fine: Graph, mates: Integers, targets: Integers, size: i32): Graph {
  const fineNeighbours = fine.neighbours;
  const fineEdgeWeights = fine.edgeWeights;
  const offsets = filled(size + 1, 0);
  const weights = filled(size, 0);
  const slots = filled(size, -1);
  const neighbours = reserve<i32>(fine.offsets[fine.size]);
  const edgeWeights = reserve<i32>(fine.offsets[fine.size]);
  let count = 0;
  for (let vertex = 0; vertex < fine.size; vertex++) {
    if (mates[vertex] < vertex) continue;
    const merged = targets[vertex];
    const first = count;
    for (let member = vertex; ; member = mates[vertex]) {
      weights[merged] += fine.weights[member];
      for (let edge = fine.offsets[member], end = fine.offsets[member + 1]; edge < end; edge++) {
        const neighbour = targets[fineNeighbours[edge]];
        if (neighbour === merged) continue;
        // Whether a neighbour is new cannot be predicted, so there is no branch on it.
        const known = slots[neighbour];
        const isNew = known < first;
        const slot = select(count, known, isNew);
        count += i32(isNew);
        slots[neighbour] = slot;
        neighbours[slot] = neighbour;
        edgeWeights[slot] = select(0, edgeWeights[slot], isNew) + weightOf(fineEdgeWeights, edge);
      }
      if (member === mates[vertex]) break;
    }
    offsets[merged + 1] = count;
  }
  copy(neighbours.from(count), edgeWeights, count);
  release(neighbours.at(2 * count));
  const coarse = Graph.of(size, offsets, neighbours, weights);
  coarse.edgeWeights = neighbours.from(count);
  return coarse;
}
