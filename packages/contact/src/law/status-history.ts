import type { State } from "@fe/model";
import type { Saved } from "@fe/model/internal";
import { Statuses } from "./statuses.ts";
import { Tether } from "./tether.ts";

/** What decides the statuses of a zone beside its trial state, and lasts from step to step. */
export class StatusHistory {
  readonly statuses: Statuses;
  readonly tether = new Tether();
  /** The points that may no longer open. */
  locked: readonly boolean[] = [];
  /** The largest force or pressure at a converged state. */
  peak = 0;
  private begun = false;
  private failed = false;

  /** `count` is the number of statuses, of which a point may have several. */
  constructor(count: number) {
    this.statuses = new Statuses(count);
  }

  /** Whether a trial state is the very start: nothing has moved, and no step has converged. */
  isStart({ values, previous }: State): boolean {
    return values === previous && !this.begun;
  }

  /** A hint at the first statuses counts only until a step has failed, perhaps because of it. */
  get takesHints(): boolean {
    return !this.failed;
  }

  /** Whether a point stays closed even if it pulls. */
  holds(point: number): boolean {
    return !!this.locked[point] || point === this.tether.point;
  }

  /**
   * `largest` is the converged state's largest force or pressure, and `touching` says whether any point touches in it.
   */
  commit(largest: number, touching: boolean): void {
    this.begun = true;
    this.peak = Math.max(this.peak, largest);
    this.statuses.commit();
    this.tether.commit(touching);
  }

  rollback(): void {
    this.failed = true;
    this.statuses.rollback();
    this.tether.rollback();
  }

  save() {
    const { locked, peak, begun, failed } = this;
    return { locked, peak, begun, failed, statuses: this.statuses.save(), touched: this.tether.save() };
  }

  restore({ locked, peak, begun, failed, statuses, touched }: Saved<StatusHistory>): void {
    [this.locked, this.peak, this.begun, this.failed] = [locked, peak, begun, failed];
    this.statuses.restore(statuses);
    this.tether.commit(touched);
  }
}
