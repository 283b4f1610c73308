import { StepFailure } from "@fe/model";

/** So many iterations without a gain call for a line search, and so many end the attempt. */
const STRUGGLE = 3;
const STALL = 12;

/** The residual need not fall while statuses change, so those iterations count only this much. */
const UNSETTLED = 0.5;

const MOST_FLIGHTS = 4;
const MOST_ROUNDS = 100;

/** Decides when an attempt at a step is hopeless, and then throws a StepFailure. */
export class Patience {
  /** Whether the iterations have stopped gaining at some time. */
  struggling = false;
  /** The share of the residual that the last iteration left, if the next may gain as much with the same tangent. */
  rate = Infinity;
  /** Whether statuses changed in one of the last two iterations, with no struggle so far. */
  statusesChanged = false;
  private settled = true;
  private last = 0;
  private best = Infinity;
  private idle = 0;
  private iterations = 0;
  private flights = 0;
  private rounds = 0;

  /** A residual counts as a gain below `gain` times the best so far. */
  constructor(
    private readonly gain: number,
    private readonly maxIterations: number,
  ) {}

  /** An iteration has not converged. One that was cut short on its way to a contact is not expected to gain. */
  note(size: number, settled: boolean, shortened: boolean): void {
    this.rate = settled && !shortened && this.last > 0 ? size / this.last : Infinity;
    this.last = size;
    if (shortened || size < this.gain * this.best) [this.best, this.idle] = [shortened ? Infinity : size, 0];
    else this.idle += settled ? 1 : UNSETTLED;
    this.struggling ||= this.idle >= STRUGGLE;
    this.statusesChanged = !(settled && this.settled) && !this.struggling;
    this.settled = settled;
    if (Number.isNaN(size) || ++this.iterations >= this.maxIterations || this.idle > STALL) {
      throw new StepFailure("the iterations do not converge");
    }
  }

  /** A body has crossed the whole model without meeting anything. */
  noteFlight(): void {
    if (++this.flights > MOST_FLIGHTS) throw new StepFailure("a body flies off");
  }

  /** The iterations have converged, but a term's own loop goes round again. */
  renew(): void {
    [this.best, this.idle, this.iterations, this.last, this.rate] = [Infinity, 0, 0, 0, Infinity];
    if (++this.rounds > MOST_ROUNDS) throw new StepFailure("a fixed-point loop does not converge");
  }
}
