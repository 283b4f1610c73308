/** A step that has been halved this often within one interval is given up. */
const MOST_CUTS = 12;

/** The length of the next step: halved after a failure, and doubled again after two successes in a row. */
export class StepSize {
  private length = Infinity;
  private successes = 0;

  /** The share of an interval that the next step reaches, when `done` of it is behind. It lands on 1 exactly. */
  next(done: number, interval: number): number {
    const steps = Math.ceil(((1 - done) * interval) / this.length - 1e-6);
    return steps <= 1 ? 1 : done + (1 - done) / steps;
  }

  succeeded(): void {
    if (++this.successes >= 2) this.length *= 2;
  }

  /** Takes note that a step over this share of the interval failed. Returns whether a shorter one is worth trying. */
  failed(share: number, interval: number): boolean {
    this.successes = 0;
    this.length = (share * interval) / 2;
    return share > 2 ** -MOST_CUTS;
  }
}
