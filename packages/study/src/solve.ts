import { InputError } from "@fe/model";
import { spentSnapshot } from "@fe/model/internal";
import type { Checkpoint, HistoryOptions, Result, RunOptions, Stats, Step } from "@fe/nonlinear";
import { resultOf } from "@fe/nonlinear/internal";
import type { TimedProbe } from "./compose/probes.ts";
import type { Stage } from "./compose/stages.ts";

/** The time of a mode is its number, and that of a harmonic step its frequency. */
export interface StudyResult extends Result {
  /** In the study's order. */
  readonly probes: Readonly<Record<string, number>>;
}

/** Those of the drivers. `resume` takes only a checkpoint of the same study, with the same parameters and mesh. */
export interface StudySolveOptions extends RunOptions, Omit<HistoryOptions, "from"> {}

interface Plan {
  readonly stages: readonly Stage[];
  readonly probes: readonly TimedProbe[];
  /** Tells the study from any that has other results. */
  identity(): string;
}

/**
 * What a study adds to the checkpoint of a stage: its probes so far, and the work and the steps of the stages before.
 */
interface SavedStudy {
  readonly identity: string;
  readonly stage: number;
  readonly values: Map<string, number>;
  readonly stats?: Stats;
  readonly steps: readonly Omit<Step, "mesh" | "field" | "probe">[];
}

export async function solveStages(
  { stages, probes, identity: identify }: Plan,
  options: StudySolveOptions,
): Promise<StudyResult> {
  const { resume, onCheckpoint } = options;
  const identity = resume || onCheckpoint ? identify() : "";
  const saved = resume?.study as SavedStudy | undefined;
  if (resume && saved?.identity !== identity)
    throw new InputError("the checkpoint is of another study, or of this one before it or its mesh was changed");
  const { userMesh } = stages[0].models[0];
  const values = new Map(saved?.values);
  const steps: Step[] = (saved?.steps ?? []).map((step) => ({ ...step, ...spentSnapshot(userMesh, step) }));
  let [stats, from]: [Stats?, Result?] = [saved?.stats];

  for (let s = saved?.stage ?? 0; s < stages.length; s++) {
    const { analysis, models } = stages[s];
    // The start of a later stage is the end of the one before.
    const repeated = s > 0 ? 1 : 0;
    const extended = (checkpoint: Checkpoint): Checkpoint => {
      const earlier = steps.map(factsOf);
      const study: SavedStudy = { identity, stage: s, values: new Map(values), stats, steps: earlier };
      return { ...checkpoint, steps: steps.length + checkpoint.steps - repeated, study };
    };
    const own = probes.filter(({ stage }) => stage === stages[s]);
    from = await analysis.solve(models, {
      ...options,
      ...probing(stages[s], own, values, options),
      from,
      resume: s === saved?.stage ? resume : undefined,
      onCheckpoint: onCheckpoint && ((take) => onCheckpoint(() => extended(take()))),
    });
    for (const step of from.steps.slice(repeated)) steps.push(step);
    stats = sumOf(stats, from.stats);
  }
  const found = probes.map(({ name, time }): [string, number] => {
    const value = values.get(name);
    if (value === undefined)
      throw new InputError(`probes.${name}: there is no mode ${time}: ${stats?.steps} were found`);
    return [name, value];
  });
  return { ...resultOf(steps, stats as Stats), probes: Object.fromEntries(found) };
}

function factsOf({ time, requested, iterations, fieldNames, scalars }: SavedStudy["steps"][number]) {
  return { time, requested, iterations, fieldNames, scalars };
}

/**
 * Every probe is tried on the start, so that a wrong one is refused before the work is done. That waits for the first
 * iteration: a body that nothing holds is the deeper fault, and a missing zone would show as both.
 */
function probing(
  { analysis, path }: Stage,
  probes: readonly TimedProbe[],
  values: Map<string, number>,
  { onStep, onIteration }: RunOptions,
): RunOptions {
  let refusal: unknown;
  return {
    onStep(step) {
      const isStart = step.time === analysis.times[0];
      const isTrial = analysis.followsTime && isStart;
      try {
        for (const { name, time, readAt } of probes) if (isTrial || time === step.time) values.set(name, readAt(step));
      } catch (error) {
        if (!isTrial) throw error;
        refusal = error;
      }
      return isStart && path ? undefined : onStep?.(step);
    },
    onIteration(progress) {
      if (refusal) throw refusal;
      onIteration?.(progress);
    },
  };
}

function sumOf(before: Stats | undefined, last: Stats): Stats {
  const sum = (key: keyof Stats) => (before?.[key] ?? 0) + last[key];
  return {
    unknowns: Math.max(before?.unknowns ?? 0, last.unknowns),
    steps: sum("steps"),
    iterations: sum("iterations"),
    factorizations: sum("factorizations"),
    seconds: sum("seconds"),
  };
}
