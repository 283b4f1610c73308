/** A binary heap of vertices by gain, in which a vertex's gain can change. */
export class GainQueue {
  size = 0;
  private readonly vertices: Int32Array;
  private readonly gains: Int32Array;
  private readonly slots: Int32Array;

  constructor(capacity: number) {
    this.vertices = new Int32Array(capacity);
    this.gains = new Int32Array(capacity);
    this.slots = new Int32Array(capacity);
  }

  insert(vertex: number, gain: number): void {
    this.lift(this.size++, vertex, gain);
  }

  /** The vertex must be in the queue. */
  raise(vertex: number, amount: number): void {
    const slot = this.slots[vertex];
    this.lift(slot, vertex, this.gains[slot] + amount);
  }

  takeBest(): number {
    const { vertices, gains } = this;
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
  private lift(start: number, vertex: number, gain: number): void {
    const { vertices, gains } = this;
    let slot = start;
    while (slot > 0) {
      const parent = (slot - 1) >> 1;
      if (gains[parent] > gain) break;
      this.put(slot, vertices[parent], gains[parent]);
      slot = parent;
    }
    this.put(slot, vertex, gain);
  }

  private put(slot: number, vertex: number, gain: number): void {
    this.vertices[slot] = vertex;
    this.gains[slot] = gain;
    this.slots[vertex] = slot;
  }
}
