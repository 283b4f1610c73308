import { type LiveSnapshot, SolveError, StepFailure } from "@fe/model";
import type { Result, StepFacts } from "./result.ts";
import type { Run } from "./run.ts";
import { StepSize } from "./step-size.ts";

/** One step, from the last converged state. */
export interface Leg {
  readonly time: number;
  readonly timeStep: number;
  /** In the first interval only: the share of it that the step reaches, and its end. */
  readonly opening?: { readonly share: number; readonly end: number };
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

/** No equilibrium was found beyond some time. `result` holds the steps before it. */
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

/**
 * Goes through some times, and cuts a step when it fails. `hear` is told of the start and of each converged step. A model that
 * starts `loaded` has no opening. Throws a ConvergenceError when no step is short enough.
 */
export async function march(
  run: Run,
  times: readonly number[],
  marcher: Marcher,
  hear: (facts: StepFacts) => unknown = (facts) => run.report(() => marcher.snapshot(), facts),
  { loaded = false } = {},
): Promise<void> {
  let size = new StepSize();
  await hear({ time: times[0], requested: true, iterations: 0 });
  for (let k = 1; k < times.length; k++) {
    const interval = times[k] - times[k - 1];
    const timeAt = (share: number) => (share === 1 ? times[k] : times[k - 1] + share * interval);
    for (let done = 0; done < 1; ) {
      const share = size.next(done, interval);
      const opening = k === 1 && !loaded ? { share, end: times[1] } : undefined;
      const leg = { time: timeAt(share), timeStep: (share - done) * interval, opening };
      let iterations = await marcher.advance(leg);
      if (iterations instanceof StepFailure) {
        if (size.failed(share - done, interval)) continue;
        const [reached, cause] = [Number(timeAt(done).toPrecision(6)), marcher.explain(iterations)];
        const rescued = await marcher.rescue?.(leg);
        if (!rescued)
          throw new ConvergenceError(`no equilibrium was found after time ${reached}. ${cause}`, run.result());
        run.system.warn(`the model snaps through at time ${reached}. A control would follow the path in between`);
        [iterations, size] = [rescued, new StepSize()];
      }
      done = share;
      size.succeeded();
      await hear({ time: leg.time, requested: share === 1, iterations });
    }
  }
}
