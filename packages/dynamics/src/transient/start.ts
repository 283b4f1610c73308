import { InputError, type State, StepFailure } from "@fe/model";
import { addScaled } from "@fe/model/internal";
import { type Ending, followLoads, type Run } from "@fe/nonlinear/internal";
import { type Preload, preloadOf } from "../preload.ts";
import { type Initial, initialValues, onFree } from "./initial.ts";
import type { Motion } from "./motion.ts";

export interface StartOptions {
  readonly initialDisplacement?: readonly Initial[];
  readonly initialVelocity?: readonly Initial[];
  /** Starts from a static solution: by default under the loads of the first time. */
  readonly preload?: Preload;
}

/** Brings the model from `rest` to where it starts, and returns that state under the loads of the first time. */
export async function settle(run: Run, motion: Motion, options: StartOptions, rest: State): Promise<State> {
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

/** Takes up where an earlier solution has ended, and returns that state under the loads of the first time. */
export function takeOver(run: Run, motion: Motion, options: StartOptions, end: Ending, time: number): State {
  const { system } = run;
  const stray = (["preload", "initialDisplacement"] as const).find((key) => options[key]);
  if (stray) throw new InputError(`${stray} does not go with a start from an earlier solution`);
  system.restore(end.system, end.state);
  const { values } = end.state;
  const state = { values, previous: values, time, timeStep: 0, loadFactor: 1 };
  system.update(state);
  motion.settle(state, system.residual(state));
  motion.countFromHere();
  return state;
}
