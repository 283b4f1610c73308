import { addScaled, InputError, locateErrors, type Model, type State, StepFailure } from "@fe/model";
import { expandTimes, type NewtonOptions, type Result, type RunOptions, type Times } from "@fe/nonlinear";
import { followLoads, giveUp, Newton, Run, StepSize } from "@fe/nonlinear/driver";
import { type MassOptions, massKindOf } from "./matrices.ts";
import { type Preload, preloadOf } from "./preload.ts";
import { Inertia } from "./transient/inertia.ts";
import { admissibleVelocity, type Initial, initialValues, onFree } from "./transient/initial.ts";
import { Motion } from "./transient/motion.ts";
import { motionResults } from "./transient/outputs.ts";
import { defaultScheme, ruleOf, type Scheme } from "./transient/scheme.ts";

export interface DynamicOptions extends RunOptions, NewtonOptions, MassOptions {
  readonly times: Times;
  /** By default "theta" with contact, and otherwise "newmark"; or "hht" in large rotation. */
  readonly scheme?: Scheme;
  readonly initialDisplacement?: readonly Initial[];
  readonly initialVelocity?: readonly Initial[];
  /** Starts from a static solution: by default under the loads of the first time. */
  readonly preload?: Preload;
}

/**
 * Follows the motion of a model through some times, by an implicit scheme and Newton's method. A step is cut only if it fails.
 * Rejects with an InputError, or with a SolveError if there is no solution to be found.
 */
export async function solveDynamic(model: Model, options: DynamicOptions): Promise<Result> {
  const times = expandTimes(options.times);
  const inertia = new Inertia();
  const own = [
    { name: "inertia", build: () => inertia },
    { name: "energy", build: () => motionResults(model, () => motion) },
  ];
  const run = new Run({ ...model, terms: [...model.terms, ...own] }, options);
  const { system } = run;
  const rule = locateErrors("scheme", () => ruleOf(options.scheme ?? defaultScheme(system)));
  const rest = run.rest(times[0]);
  system.weigh(1);
  system.update(rest);
  const motion: Motion = new Motion(run, inertia, rule, massKindOf(options, true), rest);
  const given = initialValues(model, "initialVelocity", options.initialVelocity ?? [], times[0]);

  let converged = await settle(run, motion, options, rest);
  const balance = motion.start(converged, admissibleVelocity(system, given, converged, times[1] - times[0]));
  await run.report(converged, balance, { time: times[0], requested: true, iterations: 0 });

  const newton = new Newton(system, run.solver, options, "transient");
  try {
    let before: Float64Array | undefined;
    for (let k = 1; k < times.length; k++) {
      const [interval, size] = [times[k] - times[k - 1], new StepSize()];
      for (let done = 0; done < 1; ) {
        const share = size.next(done, interval);
        const [time, timeStep] = [share === 1 ? times[k] : times[k - 1] + share * interval, (share - done) * interval];
        const state = { values: converged.values, previous: converged.values, time, timeStep, loadFactor: 1 };
        const outcome = await run.attempt(time, step(motion, newton, { state, before }));
        if (outcome instanceof StepFailure) {
          before = undefined;
          if (size.failed(share - done, interval)) continue;
          throw giveUp(run, newton, converged.time, newton.diagnosis.explain(outcome));
        }
        const { trial, increment } = outcome.value;
        [converged, before, done] = [trial.state, increment, share];
        size.succeeded();
        system.commit(converged);
        const facts = { time, requested: share === 1, iterations: outcome.iterations };
        await run.report(converged, motion.end(converged, trial.residual), facts);
      }
    }
    run.factorizations += newton.lineariser.factorizations;
    return run.result();
  } finally {
    newton.lineariser.dispose();
  }
}

function step(motion: Motion, newton: Newton, start: { state: State; before?: Float64Array }) {
  motion.begin(start.state.timeStep);
  return newton.solve(start);
}

/** Brings the model from `rest` to where it starts, and returns that state under the loads of the first time. */
async function settle(run: Run, motion: Motion, options: DynamicOptions, rest: State): Promise<State> {
  const { system } = run;
  const [preload, { initialDisplacement }] = [preloadOf(options.preload, rest.time), options];
  const loaded = { ...rest, loadFactor: 1 };
  if (preload && initialDisplacement) throw new InputError("initialDisplacement does not go with a preload");
  let { values } = rest;
  if (preload)
    ({ values } = await followLoads(run, preload, (state, trial) => trial && motion.settle(state, trial.residual)));
  if (initialDisplacement) {
    values = onFree(system, initialValues(system.model, "initialDisplacement", initialDisplacement, rest.time));
    addScaled(values, 1, system.reduction.lift({ ...loaded, values }));
    const state = { ...loaded, values };
    try {
      system.update(state);
      motion.settle(state, system.residual(state));
    } catch (error) {
      throw error instanceof StepFailure ? new InputError(`initialDisplacement: ${error.message}`) : error;
    }
    system.commit(state);
  }
  return { ...loaded, values, previous: values };
}
