import type { Graph } from "../graph.ts";
import { GainQueue } from "./gain-queue.ts";
import { cost, costOf, type Partition, SEPARATOR } from "./partition.ts";

const MOST_PASSES = 12;
/** A pass gives up after this many moves without a new best, or when it has become this much worse than the best. */
const MOST_FRUITLESS_MOVES = 200;
const HOPELESS = 1.3;

/**
 * Improves separators by Fiduccia and Mattheyses's method. A move takes a vertex from the separator to one side, and
 * pulls its neighbours on the other side into the separator. Each pass pushes one way only, so that the separator can
 * travel through worse positions to a better one.
 */
export class Refiner {
  private readonly queue: GainQueue;
  /** The vertices whose side has changed in this pass, in turn; `~vertex` for one that was pulled. */
  private readonly changes: Int32Array;

  constructor(capacity: number) {
    this.queue = new GainQueue(capacity);
    this.changes = new Int32Array(2 * capacity);
  }

  refine(graph: Graph, partition: Partition): void {
    let side = partition.totals[0] < partition.totals[1] ? 0 : 1;
    for (let pass = 0, failures = 0; pass < MOST_PASSES && failures < 2; pass++, side = 1 - side) {
      failures = this.push(graph, partition, side) ? 0 : failures + 1;
    }
  }

  /** Lets one side grow, goes back to the best state on the way, and returns whether that is a new one. */
  private push(graph: Graph, partition: Partition, side: number): boolean {
    const { size, offsets, neighbours, weights } = graph;
    const { sides, totals } = partition;
    const { queue, changes } = this;
    const other = 1 - side;
    queue.size = 0;
    for (let vertex = 0; vertex < size; vertex++) {
      if (sides[vertex] !== SEPARATOR) continue;
      let gain = weights[vertex];
      for (let edge = offsets[vertex], end = offsets[vertex + 1]; edge < end; edge++) {
        if (sides[neighbours[edge]] === other) gain -= weights[neighbours[edge]];
      }
      queue.insert(vertex, gain);
    }

    const patience = Math.min(3 * queue.size, MOST_FRUITLESS_MOVES);
    let best = costOf(partition);
    let count = 0;
    let kept = 0;
    for (let fruitless = 0; queue.size > 0 && fruitless < patience; fruitless++) {
      const vertex = queue.takeBest();
      transfer(partition, vertex, weights[vertex], side);
      changes[count++] = vertex;
      for (let edge = offsets[vertex], end = offsets[vertex + 1]; edge < end; edge++) {
        if (sides[neighbours[edge]] !== other) continue;
        this.pull(graph, partition, neighbours[edge], other);
        changes[count++] = ~neighbours[edge];
      }
      const reached = cost(totals[0], totals[1], totals[SEPARATOR]);
      if (reached < best) {
        best = reached;
        kept = count;
        fruitless = -1;
      } else if (reached > HOPELESS * best && totals[side] > totals[other]) break;
    }
    while (count > kept) {
      const change = changes[--count];
      if (change >= 0) transfer(partition, change, weights[change], SEPARATOR);
      else transfer(partition, ~change, weights[~change], other);
    }
    return kept > 0;
  }

  private pull({ offsets, neighbours, weights }: Graph, partition: Partition, vertex: number, from: number): void {
    const { sides } = partition;
    const weight = weights[vertex];
    let gain = weight;
    for (let edge = offsets[vertex], end = offsets[vertex + 1]; edge < end; edge++) {
      const neighbour = neighbours[edge];
      if (sides[neighbour] === from) gain -= weights[neighbour];
      else if (sides[neighbour] === SEPARATOR) this.queue.raise(neighbour, weight);
    }
    transfer(partition, vertex, weight, SEPARATOR);
    this.queue.insert(vertex, gain);
  }
}

function transfer({ sides, totals }: Partition, vertex: number, weight: number, side: number): void {
  totals[sides[vertex]] -= weight;
  totals[side] += weight;
  sides[vertex] = side;
}
