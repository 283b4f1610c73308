import { InputError, type Probe, type ResultField, type Snapshot } from "@fe/model";
import { findTime } from "./times.ts";

/**
 * A converged state and its results. The first step is the start: unloaded, unless a preload or a stage comes before.
 */
export interface Step extends Snapshot, StepFacts {}

export interface StepFacts {
  readonly time: number;
  /** False for a sub-step that the solver put between the times that were asked for. */
  readonly requested: boolean;
  readonly iterations: number;
}

/** The size of a solution, and the work that it took. */
export interface Stats {
  /** Without those that supports and links fix. */
  readonly unknowns: number;
  /** Converged ones, sub-steps included. */
  readonly steps: number;
  /** Those of failed attempts included. */
  readonly iterations: number;
  readonly factorizations: number;
  readonly seconds: number;
}

/** The converged steps of a solution, from its start on. */
export interface Result {
  readonly steps: readonly Step[];
  readonly stats: Stats;
  /** At the last step or, with `keep: "all"`, at any `time`. */
  field(name: string, time?: number): ResultField;
  probe(probe: Probe & { readonly time?: number }): number;
}

export function resultOf(steps: readonly Step[], stats: Stats): Result {
  const times = steps.map((step) => step.time);
  const at = (time?: number) => {
    if (steps.length === 0) throw new InputError("there is no result: the solution failed before its start");
    return steps[time === undefined ? steps.length - 1 : findTime(times, time)];
  };
  return { steps, stats, field: (name, time) => at(time).field(name), probe: (probe) => at(probe.time).probe(probe) };
}
