/** The status of a point that bears no force. All three are also the values of the field `contactStatus`. */
export const OPEN = 0;
/** A closed point that friction holds. */
export const STICKING = 1;
/** A closed point without friction slides. */
export const SLIDING = 2;

/** A status stays as it is while it misses by less than this share of the zone's largest force so far. */
const INDIFFERENCE = 1e-9;

/** A point that has changed this often in one step is cycling. */
const CYCLING = 4;

/**
 * The statuses of some points from iteration to iteration, and the treatment of their cycles. A point that keeps
 * changing grows more reluctant to. And once the whole set returns to statuses that it has tried, only a varying half
 * of the changes is made at a time.
 */
export class Statuses {
  current: Uint8Array;
  private committed: Uint8Array;
  private readonly changes: Uint8Array;
  private readonly tried = new Set<number>();
  private flipFlops = false;
  private seed = 1;

  constructor(count: number) {
    this.current = this.committed = new Uint8Array(count);
    this.changes = new Uint8Array(count);
  }

  isCycling(point: number): boolean {
    return this.changes[point] >= CYCLING;
  }

  /** The share of the largest force by which a point may miss the conditions of its status. */
  indifference(point: number): number {
    return INDIFFERENCE * 10 ** Math.min(3, Math.max(0, this.changes[point] - CYCLING));
  }

  /**
   * The status of friction to take in place of the `wanted` one. A point that closes again and again may be thrown open
   * by the status that it is given each time, so as a last resort it also tries the other.
   */
  onClosing(point: number, wanted: number): number {
    const retries = this.current[point] === OPEN && wanted !== OPEN && this.gambles(point);
    return retries ? STICKING + SLIDING - wanted : wanted;
  }

  /** Whether a point should try a last resort: it does so every other time or so, once it has cycled for long. */
  gambles(point: number): boolean {
    return this.flipFlops && this.changes[point] >= 2 * CYCLING && this.random() % 2 === 0;
  }

  /** Moves towards the statuses that the trial state calls for. Returns whether they were the present ones. */
  adopt(wanted: Uint8Array): boolean {
    const changing = [...wanted.keys()].filter((point) => wanted[point] !== this.current[point]);
    if (changing.length === 0) return true;
    // The first statuses of a step have met only its rough prediction, so a return to them is no cycle.
    if (this.current !== this.committed) this.tried.add(signature(this.current));
    this.flipFlops ||= this.tried.has(signature(wanted));
    const always = changing[this.random() % changing.length];
    const next = this.current.slice();
    for (const point of changing) {
      if (this.flipFlops && point !== always && this.random() % 2 === 1) continue;
      next[point] = wanted[point];
      this.changes[point] = Math.min(255, this.changes[point] + 1);
    }
    this.current = next;
    return false;
  }

  commit(): void {
    this.committed = this.current;
    this.rollback();
  }

  rollback(): void {
    this.current = this.committed;
    this.changes.fill(0);
    this.tried.clear();
    this.flipFlops = false;
    this.seed = 1;
  }

  save(): Uint8Array {
    return this.committed;
  }

  restore(saved: Uint8Array): void {
    this.committed = saved;
    this.rollback();
  }

  private random(): number {
    this.seed = (this.seed * 48271) % 2147483647;
    return this.seed >> 8;
  }
}

function signature(statuses: Uint8Array): number {
  let hash = 0;
  for (let point = 0; point < statuses.length; point++) hash = Math.imul(hash ^ statuses[point], 0x01000193) + point;
  return hash;
}
