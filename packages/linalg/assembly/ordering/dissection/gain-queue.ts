import { Integers } from "../../../../../kernels/span";
import { record, reserve } from "../stack";

/** A binary heap of vertices by gain, in which a vertex's gain can change. */
@unmanaged
export class GainQueue {
  size: i32;
  private vertices: Integers;
  private gains: Integers;
  private slots: Integers;

  static create(capacity: i32): GainQueue {
    const queue = record<GainQueue>();
    queue.size = 0;
    queue.vertices = reserve<i32>(capacity);
    queue.gains = reserve<i32>(capacity);
    queue.slots = reserve<i32>(capacity);
    return queue;
  }

  insert(vertex: i32, gain: i32): void {
    this.lift(this.size++, vertex, gain);
  }

  /** The vertex must be in the queue. */
  raise(vertex: i32, amount: i32): void {
    const slot = this.slots[vertex];
    this.lift(slot, vertex, this.gains[slot] + amount);
  }

  takeBest(): i32 {
    const vertices = this.vertices;
    const gains = this.gains;
    const best = vertices[0];
    const size = --this.size;
    const gain = gains[size];
    let slot = 0;
    for (let child = 1; child < size; child = 2 * slot + 1) {
      if (child + 1 < size && gains[child + 1] > gains[child]) child++;
      if (gains[child] <= gain) break;
      this.put(slot, vertices[child], gains[child]);
      slot = child;
    }
    this.put(slot, vertices[size], gain);
    return best;
  }

  /** Passing equal gains too makes the search go on where it last changed something. */
  private lift(start: i32, vertex: i32, gain: i32): void {
    const vertices = this.vertices;
    const gains = this.gains;
    let slot = start;
    while (slot > 0) {
      const parent = (slot - 1) >> 1;
      if (gains[parent] > gain) break;
      this.put(slot, vertices[parent], gains[parent]);
      slot = parent;
    }
    this.put(slot, vertex, gain);
  }

  private put(slot: i32, vertex: i32, gain: i32): void {
    this.vertices[slot] = vertex;
    this.gains[slot] = gain;
    this.slots[vertex] = slot;
  }
}
