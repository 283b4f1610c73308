import { InputError, type Snapshot, SolveError } from "@fe/model";
import { locateErrors } from "@fe/model/internal";
import type { Study } from "../schema/study.ts";
import { type Stage, timesOf } from "./stages.ts";

/** A probe of a study, with the time and the stage that it is read in. */
export interface TimedProbe {
  readonly name: string;
  readonly time: number;
  readonly stage: Stage;
  /** Throws an InputError if it has no value there, and a SolveError if that is not finite. */
  readAt(step: Snapshot): number;
  /** NaN in those cases. */
  tryAt(step: Snapshot): number;
}

export function probesOf({ probes = {} }: Study, stages: readonly Stage[]): TimedProbe[] {
  const times = timesOf(stages);
  return Object.entries(probes).map(([name, probe]) => {
    const located = <T>(work: () => T) => locateErrors(`probes.${name}`, work);
    const time = located(() => stages[0].analysis.timeOf(probe, times));
    const readAt = (step: Snapshot) =>
      located(() => {
        const value = step.probe(probe);
        if (!Number.isFinite(value)) throw new SolveError(`${probe.field} is ${value}`);
        return value;
      });
    const tryAt = (step: Snapshot) => {
      try {
        return readAt(step);
      } catch (error) {
        if (error instanceof InputError || error instanceof SolveError) return Number.NaN;
        throw error;
      }
    };
    return {
      name,
      time,
      stage: stages.find(({ analysis }) => analysis.times.includes(time)) ?? stages[0],
      readAt,
      tryAt,
    };
  });
}
