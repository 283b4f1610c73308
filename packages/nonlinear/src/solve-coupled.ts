import { nodeCount } from "@fe/mesh";
import { InputError, type Model } from "@fe/model";
import { requireChoice, requirePositive } from "@fe/model/internal";
import { Coupling } from "./coupling.ts";
import { Diffusion, type DiffusionOptions } from "./diffusion/diffusion.ts";
import { follow, type HistoryOptions } from "./follow.ts";
import type { InitialValues } from "./initial-values.ts";
import type { NewtonOptions } from "./newton/newton.ts";
import type { Result } from "./result.ts";
import { Run, type RunOptions } from "./run.ts";
import { type EquilibriumOptions, Statics } from "./statics.ts";
import { expandTimes, type Times } from "./times.ts";

/** What `solveCoupled` takes. */
export interface CoupledOptions extends RunOptions, HistoryOptions {
  /** Default `[0, 1]`. */
  readonly times?: Times;
  /** How the first model is solved. The second is always in equilibrium. */
  readonly first:
    | ({ readonly type: "static"; readonly initial?: InitialValues } & NewtonOptions)
    | ({ readonly type: "transient" } & DiffusionOptions);
  readonly second?: Omit<EquilibriumOptions, "control">;
  /**
   * The turns of a step end when the first model's fields change by less than this share of their range. Default 1e-6.
   * With "lagged" there is one turn, in which the first model sees the second as it was in the step before.
   */
  readonly agreement?: number | "lagged";
}

/**
 * Solves two models on one mesh in turn at each step, such as heat and then mechanics. Each gets the fields that its
 * terms import from the other, and the result has those of both. Rejects with an InputError or a SolveError.
 */
export async function solveCoupled(models: readonly [Model, Model], options: CoupledOptions): Promise<Result> {
  const { first: own, second: theirs, agreement = 1e-6, times: listed = [0, 1], ...shared } = options;
  const times = expandTimes(listed);
  if (nodeCount(models[0].userMesh) !== nodeCount(models[1].userMesh))
    throw new InputError("coupled models must have the same mesh");
  requireChoice("the type of first", own?.type, ["static", "transient"]);
  if (agreement !== "lagged") requirePositive("agreement", agreement);
  const run = new Run(models[1], shared);
  const first =
    own.type === "transient"
      ? new Diffusion(models[0], { ...shared, ...own })
      : new Statics(new Run(models[0], shared), own);
  run.adopt(first.run);
  const second = new Statics(run, theirs ?? {});
  return follow(run, times, new Coupling(first, second, agreement === "lagged" ? undefined : agreement), options);
}
