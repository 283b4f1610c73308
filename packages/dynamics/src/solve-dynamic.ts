import type { Model } from "@fe/model";
import { locateErrors } from "@fe/model/internal";
import type { HistoryOptions, NewtonOptions, Result, RunOptions, Times } from "@fe/nonlinear";
import { expandTimes, follow, Run } from "@fe/nonlinear/internal";
import { type MassOptions, massKindOf } from "./matrices.ts";
import { Dynamics } from "./transient/dynamics.ts";
import { Inertia } from "./transient/inertia.ts";
import { Motion } from "./transient/motion.ts";
import { motionResults } from "./transient/outputs.ts";
import { defaultScheme, ruleOf, type Scheme } from "./transient/scheme.ts";
import type { StartOptions } from "./transient/start.ts";

/** What `solveDynamic` takes. */
export interface DynamicOptions extends RunOptions, HistoryOptions, NewtonOptions, MassOptions, StartOptions {
  readonly times: Times;
  /** By default "theta" with contact, and otherwise "newmark"; or "hht" in large rotation. */
  readonly scheme?: Scheme;
}

/**
 * Follows the motion of a model through some times, by an implicit scheme and Newton's method. A step is cut only if it
 * fails. Rejects with an InputError, or with a SolveError if there is no solution to be found.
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
  return follow(run, times, new Dynamics(run, motion, options), options);
}
