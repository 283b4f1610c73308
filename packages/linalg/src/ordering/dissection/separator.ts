import { type Graph, totalWeight } from "../graph.ts";
import { coarsen, type Level, type Random } from "./coarsen.ts";
import { costOf, type Partition, partitionOf, SEPARATOR } from "./partition.ts";
import type { Refiner } from "./refine.ts";

/** Coarsening stops at this many vertices, or when a step leaves more than this share of them. */
const COARSEST = 60;
const STALLED = 0.9;
const SEEDS = 3;

/** Splits a connected graph on a coarse copy of it, and refines that split on each finer one. */
export function findSeparator(graph: Level, refiner: Refiner, random: Random): Partition {
  if (graph.size <= COARSEST) return growSeparator(graph, refiner, random);
  const { coarse, targets } = coarsen(graph, (2 * totalWeight(graph)) / COARSEST, random);
  if (coarse.size > STALLED * graph.size) return growSeparator(graph, refiner, random);
  const { sides: coarseSides, totals } = findSeparator(coarse, refiner, random);
  const sides = new Uint8Array(graph.size);
  for (let vertex = 0; vertex < graph.size; vertex++) sides[vertex] = coarseSides[targets[vertex]];
  const partition = { sides, totals };
  refiner.refine(graph, partition);
  return partition;
}

/** Grows one side breadth first from a few random vertices. The rim of that side is the separator. */
function growSeparator(graph: Graph, refiner: Refiner, random: Random): Partition {
  const { size, offsets, neighbours, weights } = graph;
  const total = totalWeight(graph);
  const queue = new Int32Array(size);
  const attempts = Array.from({ length: SEEDS }, () => {
    const sides = new Uint8Array(size).fill(1);
    queue[0] = random(size);
    sides[queue[0]] = SEPARATOR;
    for (let head = 0, tail = 1, inside = 0, outside = total - weights[queue[0]]; inside < outside; head++) {
      const vertex = queue[head];
      sides[vertex] = 0;
      inside += weights[vertex];
      for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
        const neighbour = neighbours[edge];
        if (sides[neighbour] !== 1) continue;
        sides[neighbour] = SEPARATOR;
        outside -= weights[neighbour];
        queue[tail++] = neighbour;
      }
    }
    const partition = partitionOf(graph, sides);
    refiner.refine(graph, partition);
    return partition;
  });
  return attempts.reduce((best, attempt) => (costOf(attempt) < costOf(best) ? attempt : best));
}
