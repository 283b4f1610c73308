import type { Model } from "@fe/model";
import { Diffusion, type DiffusionOptions } from "./diffusion/diffusion.ts";
import { follow, type HistoryOptions } from "./follow.ts";
import type { Result } from "./result.ts";
import type { RunOptions } from "./run.ts";
import { expandTimes, type Times } from "./times.ts";

/** What `solveTransient` takes. */
export interface TransientOptions extends RunOptions, HistoryOptions, DiffusionOptions {
  readonly times: Times;
}

/**
 * Follows a problem of the first order in time, such as heat conduction, by the theta scheme. A step is cut only if it
 * fails. Rejects with an InputError, or with a SolveError if there is no solution to be found.
 */
export async function solveTransient(model: Model, options: TransientOptions): Promise<Result> {
  const times = expandTimes(options.times);
  const diffusion = new Diffusion(model, options);
  return follow(diffusion.run, times, diffusion, options);
}
