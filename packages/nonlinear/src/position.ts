import type { Saved } from "@fe/model/internal";

/** A step that has been halved this often within one interval is given up. */
const MOST_CUTS = 12;

/** How far a solution has come. Its step is halved after a failure, and doubled again after two successes in a row. */
export class Position {
  /** The index of the time that it is heading for, and the share of the way there that is behind it. */
  interval = 1;
  done = 0;
  private length = Infinity;
  private successes = 0;

  /** The share of the interval, of this `duration`, that the next step reaches. It lands on 1 exactly. */
  next(duration: number): number {
    const steps = Math.ceil(((1 - this.done) * duration) / this.length - 1e-6);
    return steps <= 1 ? 1 : this.done + (1 - this.done) / steps;
  }

  reached(share: number): void {
    if (++this.successes >= 2) this.length *= 2;
    [this.interval, this.done] = share === 1 ? [this.interval + 1, 0] : [this.interval, share];
  }

  /** Takes note that the step to a share has failed. Returns whether a shorter one is worth trying. */
  failed(share: number, duration: number): boolean {
    this.successes = 0;
    this.length = ((share - this.done) * duration) / 2;
    return share - this.done > 2 ** -MOST_CUTS;
  }

  forgetFailures(): void {
    [this.length, this.successes] = [Infinity, 0];
  }

  save() {
    const { interval, done, length, successes } = this;
    return { interval, done, length, successes };
  }

  restore({ interval, done, length, successes }: Saved<Position>): void {
    [this.interval, this.done, this.length, this.successes] = [interval, done, length, successes];
  }
}
