import { InputError, locateErrors, type Model, requireChoice, SolveError, type State, StepFailure } from "@fe/model";
import { type ArcLengthControl, arcLengthControl } from "./control/arc-length.ts";
import type { Control } from "./control/control.ts";
import { type DisplacementControl, displacementControl } from "./control/displacement.ts";
import { leap } from "./leap.ts";
import { type Equilibrium, Newton, type NewtonOptions } from "./newton/newton.ts";
import { scaled, type Trial } from "./newton/trial.ts";
import type { Result, StepFacts } from "./result.ts";
import { Run, type RunOptions } from "./run.ts";
import { StepSize } from "./step-size.ts";
import { expandTimes, type Times } from "./times.ts";

export interface StaticOptions extends RunOptions, NewtonOptions {
  /** Default `[0, 1]`. */
  readonly times?: Times;
  /** How a step begins: along the tangent, or by continuing the step before. The latter is the default under a control. */
  readonly predictor?: "tangent" | "extrapolated";
  /** Makes the factor on all loads and prescribed values an unknown, which the probe "loadFactor" reads. */
  readonly control?: ArcLengthControl | DisplacementControl;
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
 * Finds the equilibrium of a model at each time, by Newton's method, and cuts a step when it must. The model is
 * unloaded at the first time. Rejects with an InputError, or with a SolveError if there is no solution to be found.
 */
export async function solveStatic(model: Model, options: StaticOptions = {}): Promise<Result> {
  const run = new Run(model, options);
  await followLoads(run, options, (state, trial, facts) =>
    run.report(state, trial?.residual.values ?? state.values, facts),
  );
  return run.result();
}

/** The work of `solveStatic`. `hear` is told of the start, which has no trial, and of each committed state. Returns the last. */
export async function followLoads(
  run: Run,
  options: StaticOptions,
  hear: (state: State, trial: Trial | undefined, facts: StepFacts) => unknown,
): Promise<State> {
  const { model } = run.system;
  const times = expandTimes(options.times ?? [0, 1]);
  const control = locateErrors("control", () => controlOf(model, options));
  const { predictor = control ? "extrapolated" : "tangent" } = options;
  requireChoice("predictor", predictor, ["tangent", "extrapolated"]);
  const newton = new Newton(run.system, run.solver, options);
  let size = new StepSize();
  let last: Equilibrium | undefined;
  let failed = false;

  function startFrom(converged: State, state: State) {
    const stride = control?.stride(state) ?? (failed ? 0 : state.timeStep / converged.timeStep);
    const step = last && { increment: last.increment, loadFactor: control ? last.loadFactor : 0 };
    const guess = predictor === "extrapolated" && step && stride > 0 ? scaled(step, stride) : undefined;
    return { state, guess, before: failed ? undefined : last?.increment, control };
  }

  try {
    let converged = run.rest(times[0]);
    await hear(converged, undefined, { time: times[0], requested: true, iterations: 0 });
    for (let k = 1; k < times.length; k++) {
      const interval = times[k] - times[k - 1];
      const timeAt = (share: number) => (share === 1 ? times[k] : times[k - 1] + share * interval);
      for (let done = 0; done < 1; ) {
        const share = size.next(done, interval);
        const time = timeAt(share);
        // Loads need not vanish at the start, so the first interval scales those of its end instead.
        const loading =
          k === 1 && !control
            ? { time: times[1], loadFactor: share, ramp: share }
            : { time, loadFactor: converged.loadFactor };
        const state = {
          values: converged.values,
          previous: converged.values,
          timeStep: (share - done) * interval,
          ...loading,
        };
        let outcome = await run.attempt(time, newton.solve(startFrom(converged, state)));
        failed = outcome instanceof StepFailure;
        if (outcome instanceof StepFailure) {
          if (size.failed(share - done, interval)) continue;
          const [reached, cause] = [Number(timeAt(done).toPrecision(6)), newton.diagnosis.explain(outcome)];
          const landing = last && !control ? await leap(run, newton, { time, state, last }) : undefined;
          if (!landing) throw giveUp(run, newton, reached, cause);
          run.system.warn(`the model snaps through at time ${reached}. A control would follow the path in between`);
          [outcome, size] = [landing, new StepSize()];
        }
        [last, converged, done] = [outcome.value, outcome.value.trial.state, share];
        control?.commit(converged);
        size.succeeded();
        run.system.commit(converged);
        await hear(converged, last.trial, {
          time,
          requested: share === 1,
          iterations: outcome.iterations,
        });
      }
    }
    return converged;
  } finally {
    run.factorizations += newton.lineariser.factorizations;
    newton.lineariser.dispose();
  }
}

/** The error that ends a run at the time which it has `reached`. */
export function giveUp(run: Run, newton: Newton, reached: number, cause: string): ConvergenceError {
  const result = run.result();
  const stats = { ...result.stats, factorizations: result.stats.factorizations + newton.lineariser.factorizations };
  return new ConvergenceError(`no equilibrium was found after time ${Number(reached.toPrecision(6))}. ${cause}`, {
    ...result,
    stats,
  });
}

function controlOf(model: Model, { control, lineSearch }: StaticOptions): Control | undefined {
  if (!control) return undefined;
  requireChoice("type", control.type, ["arc-length", "displacement"]);
  if (lineSearch) throw new InputError("it does not go with a line search");
  return control.type === "arc-length" ? arcLengthControl(model, control) : displacementControl(model, control);
}
