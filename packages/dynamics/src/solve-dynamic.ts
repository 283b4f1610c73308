import { addScaled, InputError, locateErrors, type Model, type State, StepFailure } from "@fe/model";
import { expandTimes, type NewtonOptions, type Result, type RunOptions, type Times } from "@fe/nonlinear";
import { followLoads, march, Run } from "@fe/nonlinear/driver";
import { type MassOptions, massKindOf } from "./matrices.ts";
import { type Preload, preloadOf } from "./preload.ts";
import { Dynamics } from "./transient/dynamics.ts";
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

  return run.to(async () => {
    const state = await settle(run, motion, options, rest);
    const balance = motion.start(state, admissibleVelocity(system, given, state, times[1] - times[0]));
    await march(run, times, new Dynamics(run, motion, options, { state, balance }));
  });
}

/** Brings the model from `rest` to where it starts, and returns that state under the loads of the first time. */
async function settle(run: Run, motion: Motion, options: DynamicOptions, rest: State): Promise<State> {
  const { system } = run;
  const [preload, { initialDisplacement }] = [preloadOf(options.preload, rest.time), options];
  const loaded = { ...rest, loadFactor: 1 };
  if (preload && initialDisplacement) throw new InputError("initialDisplacement does not go with a preload");
  let { values } = rest;
  if (preload) ({ values } = await followLoads(run, preload, (state, residual) => motion.settle(state, residual)));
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
