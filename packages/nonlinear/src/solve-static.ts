import { type Model, SolveError, type State, StepFailure } from "@fe/model";
import { newton } from "./newton/newton.ts";
import type { StaticResult } from "./result.ts";
import { Run, type RunOptions } from "./run.ts";
import { StepSize } from "./step-size.ts";
import { expandTimes, type Times } from "./times.ts";

export interface StaticOptions extends RunOptions {
  /** Default `[0, 1]`. */
  readonly times?: Times;
}

/** No equilibrium was found beyond some time. `result` holds the steps before it. */
export class ConvergenceError extends SolveError {
  override name = "ConvergenceError";

  constructor(
    message: string,
    readonly result: StaticResult,
  ) {
    super(message);
  }
}

/**
 * Finds the equilibrium of a model at each time, by Newton's method, and cuts a step when it must. The model is
 * unloaded at the first time. Rejects with an InputError, or with a SolveError if there is no solution to be found.
 */
export async function solveStatic(model: Model, options: StaticOptions = {}): Promise<StaticResult> {
  const times = expandTimes(options.times ?? [0, 1]);
  const run = new Run(model, options);
  const size = new StepSize();
  try {
    let { values: previous } = await run.start(times[0]);
    for (let k = 1; k < times.length; k++) {
      const interval = times[k] - times[k - 1];
      const timeAt = (share: number) => (share === 1 ? times[k] : times[k - 1] + share * interval);
      for (let done = 0; done < 1; ) {
        const share = size.next(done, interval);
        const time = timeAt(share);
        // Loads need not vanish at the start, so the first interval scales those of its end instead.
        const loading = k === 1 ? { time: times[1], loadFactor: share } : { time, loadFactor: 1 };
        const state: State = { values: previous.slice(), previous, timeStep: (share - done) * interval, ...loading };
        const outcome = await run.attempt(time, newton(run, state));
        if (outcome instanceof StepFailure) {
          if (size.failed(share - done, interval)) continue;
          const reached = Number(timeAt(done).toPrecision(6));
          throw new ConvergenceError(
            `no equilibrium was found after time ${reached}: ${outcome.message}`,
            run.result(),
          );
        }
        await run.accept(state, outcome.value.values, { time, requested: share === 1, iterations: outcome.iterations });
        size.succeeded();
        [previous, done] = [state.values, share];
      }
    }
    return run.result();
  } finally {
    run.lineariser.dispose();
  }
}
