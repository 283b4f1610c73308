import { SolveError, type State, StepFailure } from "@fe/model";
import type { LiveSnapshot, SavedSystem } from "@fe/model/internal";
import { Position } from "./position.ts";
import type { Result, StepFacts } from "./result.ts";
import type { Run } from "./run.ts";

/** One step, from the last converged state. */
export interface Leg {
  readonly time: number;
  readonly timeStep: number;
  /** In the first interval only: the share of it that the step reaches, and its end. */
  readonly opening?: { readonly share: number; readonly end: number };
}

/** Where the solution of one model has ended. */
export interface Ending {
  readonly state: State;
  readonly system: SavedSystem;
  readonly velocity?: Float64Array;
}

/** What takes a solution from one time to the next. */
export interface Marcher {
  /** Solves and commits a step, and returns its iterations. After a failure, all is as it was. */
  advance(leg: Leg): Promise<number | StepFailure>;
  /** A last resort, when no shorter step is worth trying. */
  rescue?(leg: Leg): Promise<number | undefined>;
  /** Where the last attempt failed, and why, in sentences. */
  explain(failure: StepFailure): string;
  /** Of the last converged state. */
  snapshot(): LiveSnapshot;
  /** A copy of all that the next step starts from, as plain data. */
  save(): unknown;
  restore(saved: unknown): void;
}

/** No equilibrium was found beyond some time. `result` holds the steps before it: none, if a preload has failed. */
export class ConvergenceError extends SolveError {
  override name = "ConvergenceError";

  constructor(
    message: string,
    readonly result: Result,
  ) {
    super(message);
    // Or an error that nobody catches would print every step.
    Object.defineProperty(this, "result", { enumerable: false });
  }
}

/** Goes through some times, and cuts a step when it fails. Throws a ConvergenceError when no step is short enough. */
export async function march(
  run: Run,
  times: readonly number[],
  marcher: Marcher,
  position = new Position(),
  hear?: (facts: StepFacts) => unknown,
): Promise<void> {
  while (position.interval < times.length) {
    const { interval, done } = position;
    const [start, end] = [times[interval - 1], times[interval]];
    const share = position.next(end - start);
    const timeAt = (part: number) => (part === 1 ? end : start + part * (end - start));
    const leg = {
      time: timeAt(share),
      timeStep: (share - done) * (end - start),
      opening: interval === 1 ? { share, end } : undefined,
    };
    let iterations = await marcher.advance(leg);
    if (iterations instanceof StepFailure) {
      if (position.failed(share, end - start)) continue;
      // Before the start, the first interval only brings on the loads of its end, and its times mean nothing to the
      // user.
      const reached =
        interval === 1 && !run.hasStarted
          ? `${Number((100 * done).toPrecision(3))}% of the loads of time ${end}`
          : `time ${Number(timeAt(done).toPrecision(6))}`;
      const cause = marcher.explain(iterations);
      const rescued = await marcher.rescue?.(leg);
      if (!rescued) {
        const what = run.hasStarted ? "no equilibrium" : "no equilibrium to start from";
        throw new ConvergenceError(`${what} was found after ${reached}. ${cause}`, run.result());
      }
      run.system.warn(`the model snaps through at ${reached}. A control would follow the path in between`);
      iterations = rescued;
      position.forgetFailures();
    }
    position.reached(share);
    await hear?.({ time: leg.time, requested: share === 1, iterations });
  }
}
