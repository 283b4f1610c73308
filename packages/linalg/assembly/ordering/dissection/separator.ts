import { Graph } from "../graph";
import { copy, mark, release, reserve } from "../stack";
import { coarsen } from "./coarsen";
import { Partition, SEPARATOR } from "./partition";
import { random } from "./random";
import { Refiner } from "./refine";

/** Coarsening stops at this many vertices, or when a step leaves more than this share of them. */
const COARSEST = 60;
const STALLED = 0.9;
const SEEDS = 3;

/** Splits a connected graph on a coarse copy of it, and refines that split on each finer one. */
export function findSeparator(graph: Graph, refiner: Refiner): Partition {
  const partition = Partition.create(graph.size);
  const start = mark();
  const targets = reserve<i32>(graph.size);
  const coarse = graph.size > COARSEST ? coarsen(graph, (2 * graph.totalWeight) / COARSEST, targets) : graph;
  if (coarse.size > STALLED * graph.size) {
    const attempt = Partition.create(graph.size);
    for (let seed = 0; seed < SEEDS; seed++) {
      growSeparator(graph, attempt);
      refiner.refine(graph, attempt);
      if (seed === 0 || attempt.cost < partition.cost) partition.become(attempt, graph.size);
    }
  } else {
    const rough = findSeparator(coarse, refiner);
    for (let vertex = 0; vertex < graph.size; vertex++) partition.sides[vertex] = rough.sides[targets[vertex]];
    copy(partition.totals, rough.totals, 3);
    refiner.refine(graph, partition);
  }
  release(start);
  return partition;
}

/** Grows one side breadth first from a random vertex. The rim of that side is the separator. */
function growSeparator(graph: Graph, partition: Partition): void {
  const weights = graph.weights;
  const totals = partition.totals;
  const queue = reserve<i32>(graph.size);
  memory.fill(partition.sides.at(0), 1, graph.size);
  totals[0] = 0;
  totals[1] = graph.totalWeight;
  totals[SEPARATOR] = 0;
  queue[0] = random(graph.size);
  partition.move(queue[0], weights[queue[0]], SEPARATOR);
  for (let head = 0, tail = 1; totals[0] < totals[1]; head++) {
    const vertex = queue[head];
    partition.move(vertex, weights[vertex], 0);
    for (let edge = graph.offsets[vertex]; edge < graph.offsets[vertex + 1]; edge++) {
      const neighbour = graph.neighbours[edge];
      if (partition.sides[neighbour] !== 1) continue;
      partition.move(neighbour, weights[neighbour], SEPARATOR);
      queue[tail++] = neighbour;
    }
  }
}
