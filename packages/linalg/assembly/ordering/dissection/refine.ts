import { Integers } from "../../../../../kernels/span";
import { Graph } from "../graph";
import { record, reserve } from "../stack";
import { GainQueue } from "./gain-queue";
import { Partition, SEPARATOR } from "./partition";

const MOST_PASSES = 12;
/** A pass gives up after this many moves without a new best, or when it has become this much worse than the best. */
const MOST_FRUITLESS_MOVES = 200;
const HOPELESS = 1.3;

/**
 * Improves separators by Fiduccia and Mattheyses's method. A move takes a vertex from the separator to one side, and
 * pulls its neighbours on the other side into the separator. Each pass pushes one way only, so that the separator can
 * travel through worse positions to a better one.
 */
@unmanaged
export class Refiner {
  private queue: GainQueue;
  /** The vertices whose side has changed in this pass, in turn; `~vertex` for one that was pulled. */
  private changes: Integers;

  static create(capacity: i32): Refiner {
    const refiner = record<Refiner>();
    refiner.queue = GainQueue.create(capacity);
    refiner.changes = reserve<i32>(2 * capacity);
    return refiner;
  }

  refine(graph: Graph, partition: Partition): void {
    let side = partition.totals[0] < partition.totals[1] ? 0 : 1;
    for (let pass = 0, failures = 0; pass < MOST_PASSES && failures < 2; pass++, side = 1 - side) {
      failures = this.push(graph, partition, side) ? 0 : failures + 1;
    }
  }

  /** Lets one side grow, goes back to the best state on the way, and returns whether that is a new one. */
  private push(graph: Graph, partition: Partition, side: i32): bool {
    const size = graph.size;
    const offsets = graph.offsets;
    const neighbours = graph.neighbours;
    const weights = graph.weights;
    const sides = partition.sides;
    const totals = partition.totals;
    const queue = this.queue;
    const changes = this.changes;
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

    const patience = min(3 * queue.size, MOST_FRUITLESS_MOVES);
    let best = partition.cost;
    let count = 0;
    let kept = 0;
    for (let fruitless = 0; queue.size > 0 && fruitless < patience; fruitless++) {
      const vertex = queue.takeBest();
      partition.move(vertex, weights[vertex], side);
      changes[count++] = vertex;
      for (let edge = offsets[vertex], end = offsets[vertex + 1]; edge < end; edge++) {
        if (sides[neighbours[edge]] !== other) continue;
        this.pull(graph, partition, neighbours[edge], other);
        changes[count++] = ~neighbours[edge];
      }
      const reached = partition.cost;
      if (reached < best) {
        best = reached;
        kept = count;
        fruitless = -1;
      } else if (reached > HOPELESS * best && totals[side] > totals[other]) break;
    }
    while (count > kept) {
      const change = changes[--count];
      if (change >= 0) partition.move(change, weights[change], SEPARATOR);
      else partition.move(~change, weights[~change], other);
    }
    return kept > 0;
  }

  private pull(graph: Graph, partition: Partition, vertex: i32, from: i32): void {
    const offsets = graph.offsets;
    const neighbours = graph.neighbours;
    const weights = graph.weights;
    const sides = partition.sides;
    const weight = weights[vertex];
    let gain = weight;
    for (let edge = offsets[vertex], end = offsets[vertex + 1]; edge < end; edge++) {
      const neighbour = neighbours[edge];
      if (sides[neighbour] === from) gain -= weights[neighbour];
      else if (sides[neighbour] === SEPARATOR) this.queue.raise(neighbour, weight);
    }
    partition.move(vertex, weight, SEPARATOR);
    this.queue.insert(vertex, gain);
  }
}
