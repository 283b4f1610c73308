import { sequence } from "../../matrix/offsets.ts";
import type { Graph } from "../graph.ts";

/** A graph whose edges may stand for several of a finer graph. */
export interface Level extends Graph {
  /** Absent if all are 1. */
  readonly edgeWeights?: Int32Array;
}

/** A repeatable stream of integers from 0 up to, but without, `bound`. */
export type Random = (bound: number) => number;

export function randomStream(): Random {
  let state = 1;
  return (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 2) % bound;
  };
}

/** Vertices are shuffled only within runs this long, which breaks up regular patterns and still suits the cache. */
const SHUFFLED_RUN = 256;

/** Merges pairs of neighbours, up to the weight `heaviest`. Returns the coarse graph, and where each vertex went. */
export function coarsen(fine: Level, heaviest: number, random: Random): { coarse: Level; targets: Int32Array } {
  const mates = matchHeavyEdges(fine, heaviest, random);
  const targets = new Int32Array(fine.size);
  let size = 0;
  for (let vertex = 0; vertex < fine.size; vertex++) {
    targets[vertex] = mates[vertex] < vertex ? targets[mates[vertex]] : size++;
  }
  return { coarse: contract(fine, mates, targets, size), targets };
}

/** Heavy edges vanish inside the coarse vertices, so that the edges left to cut are light. */
function matchHeavyEdges(graph: Level, heaviest: number, random: Random): Int32Array {
  const { size, offsets, neighbours, weights, edgeWeights } = graph;
  const visits = sequence(size);
  for (let index = 1; index < size; index++) {
    const other = index - random((index % SHUFFLED_RUN) + 1);
    visits[index] = visits[other];
    visits[other] = index;
  }
  const mates = new Int32Array(size).fill(-1);
  for (let index = 0; index < size; index++) {
    const vertex = visits[index];
    if (mates[vertex] >= 0) continue;
    const room = heaviest - weights[vertex];
    let mate = vertex;
    let best = 0;
    for (let edge = offsets[vertex], end = offsets[vertex + 1]; edge < end; edge++) {
      const neighbour = neighbours[edge];
      if (mates[neighbour] >= 0 || weights[neighbour] > room) continue;
      const strength = (edgeWeights ? edgeWeights[edge] : 1) / weights[neighbour];
      if (strength <= best) continue;
      best = strength;
      mate = neighbour;
    }
    mates[vertex] = mate;
    mates[mate] = vertex;
  }
  return mates;
}

function contract(fine: Level, mates: Int32Array, targets: Int32Array, size: number): Level {
  const { offsets: fineOffsets, neighbours: fineNeighbours, edgeWeights: fineEdgeWeights } = fine;
  const offsets = new Int32Array(size + 1);
  const neighbours = new Int32Array(fineOffsets[fine.size]);
  const edgeWeights = new Int32Array(neighbours.length);
  const weights = new Int32Array(size);
  const slots = new Int32Array(size).fill(-1);
  let count = 0;
  for (let vertex = 0; vertex < fine.size; vertex++) {
    if (mates[vertex] < vertex) continue;
    const merged = targets[vertex];
    const first = count;
    for (let member = vertex; ; member = mates[vertex]) {
      weights[merged] += fine.weights[member];
      for (let edge = fineOffsets[member], end = fineOffsets[member + 1]; edge < end; edge++) {
        const neighbour = targets[fineNeighbours[edge]];
        if (neighbour === merged) continue;
        let slot = slots[neighbour];
        if (slot < first) {
          slot = count++;
          slots[neighbour] = slot;
          neighbours[slot] = neighbour;
        }
        edgeWeights[slot] += fineEdgeWeights ? fineEdgeWeights[edge] : 1;
      }
      if (member === mates[vertex]) break;
    }
    offsets[merged + 1] = count;
  }
  return { size, offsets, neighbours, weights, edgeWeights };
}
