export const OPEN = 0;
export const STICKING = 1;
/** A closed point without friction slides. */
export const SLIDING = 2;

/**
 * The statuses of some points from iteration to iteration. Changing all at once is quick, but can return to statuses
 * that were already tried. From then on only a varying half of the changes is made at a time, which breaks any cycle.
 */
export class Statuses {
  current: Uint8Array;
  private committed: Uint8Array;
  private readonly tried = new Set<number>();
  private cycling = false;
  private seed = 1;

  constructor(count: number) {
    this.current = this.committed = new Uint8Array(count);
  }

  /** Moves towards the statuses that the trial state calls for. Returns whether they were the present ones. */
  adopt(wanted: Uint8Array): boolean {
    const changes = [...wanted.keys()].filter((point) => wanted[point] !== this.current[point]);
    if (changes.length === 0) return true;
    this.tried.add(signature(this.current));
    this.cycling ||= this.tried.has(signature(wanted));
    const always = changes[this.random() % changes.length];
    const next = this.current.slice();
    for (const point of changes)
      if (!this.cycling || point === always || this.random() % 2 === 0) next[point] = wanted[point];
    this.current = next;
    return false;
  }

  commit(): void {
    this.committed = this.current;
    this.rollback();
  }

  rollback(): void {
    this.current = this.committed;
    this.tried.clear();
    this.cycling = false;
    this.seed = 1;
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
