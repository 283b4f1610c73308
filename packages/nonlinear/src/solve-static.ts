import type { Model, State } from "@fe/model";
import type { Residual } from "@fe/model/internal";
import { follow, type HistoryOptions } from "./follow.ts";
import { march } from "./march.ts";
import type { Result } from "./result.ts";
import { Run, type RunOptions } from "./run.ts";
import { type EquilibriumOptions, Statics } from "./statics.ts";
import { expandTimes, type Times } from "./times.ts";

/** What `solveStatic` takes. */
export interface StaticOptions extends RunOptions, HistoryOptions, EquilibriumOptions {
  /** Default `[0, 1]`. */
  readonly times?: Times;
}

/**
 * Finds the equilibrium of a model at each time, by Newton's method, and cuts a step when it must. The model is
 * unloaded at the first time, unless it starts `from` an earlier solution. Rejects with an InputError, or with a
 * SolveError if there is no solution to be found.
 */
export async function solveStatic(model: Model, options: StaticOptions = {}): Promise<Result> {
  const run = new Run(model, options);
  const times = expandTimes(options.times ?? [0, 1]);
  return follow(run, times, new Statics(run, options), options);
}

/**
 * A static solution before the start, which a run does not report. `hear` is told of each committed state. Returns the
 * last.
 */
export async function followLoads(
  run: Run,
  options: StaticOptions,
  hear: (state: State, residual: Residual) => void,
  imports?: State["imports"],
): Promise<State> {
  const times = expandTimes(options.times ?? [0, 1]);
  const statics = new Statics(run, options);
  statics.begin(times);
  statics.imports = imports;
  try {
    await march(run, times, statics, undefined, () => statics.residual && hear(statics.state, statics.residual));
    return statics.state;
  } finally {
    run.retire(statics.newton);
  }
}
