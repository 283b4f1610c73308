import { InputError, type Model } from "@fe/model";
import type { Saved } from "@fe/model/internal";
import { type Checkpoint, digestOf } from "./checkpoint.ts";
import { type Ending, type Marcher, march } from "./march.ts";
import { Position } from "./position.ts";
import type { Result } from "./result.ts";
import type { Run } from "./run.ts";

/** What all solutions through time take. */
export interface HistoryOptions {
  /**
   * Hears of every converged step after `onStep`, with what takes a checkpoint of it. That works only during the call.
   */
  onCheckpoint?(take: () => Checkpoint): unknown;
  /** Goes on from a checkpoint of the same model and options. The steps up to it are not reported again. */
  readonly resume?: Checkpoint;
  /**
   * Starts where an earlier solution ended, in place of any `initial`. Both models must come from one, by
   * `selectTerms`.
   */
  readonly from?: Result;
}

/** A marcher that can make a whole solution. */
export interface Course extends Marcher {
  /** Tells it from the others in a checkpoint. */
  readonly kind: string;
  /** Finds the state at the first time: from rest, or where the models of an earlier solution ended. */
  begin(times: readonly number[], from?: readonly Ending[]): Promise<void> | void;
  ending(): Ending[];
}

interface Contents extends Checkpoint {
  readonly identity: string;
  readonly position: Saved<Position>;
  readonly course: unknown;
  readonly run: Saved<Run>;
}

const endings = new WeakMap<Result, { readonly models: readonly Model[]; readonly time: number; take(): Ending[] }>();

/**
 * Takes a course through some times, or through those that a checkpoint has left, and returns the result of its run.
 */
export async function follow(
  run: Run,
  times: readonly number[],
  course: Course,
  { onCheckpoint, resume, from }: HistoryOptions,
): Promise<Result> {
  const [position, { models }] = [new Position(), run];
  const snapshot = () => course.snapshot();
  let identity: string | undefined;
  const identify = () => {
    identity ??= digestOf(course.kind, Float64Array.from(times), ...models.flatMap(traitsOf));
    return identity;
  };
  const take = (time: number): Contents => {
    const saved = run.save(position.interval < times.length);
    const parts = { identity: identify(), position: position.save(), course: course.save(), run: saved };
    return { time, steps: saved.steps.length, ...parts };
  };
  const result = await run.to(async () => {
    if (resume) {
      if (resume.identity !== identify())
        throw new InputError("the checkpoint is of another model, or of other times or another kind of analysis");
      const saved = structuredClone(resume) as Contents;
      position.restore(saved.position);
      course.restore(saved.course);
      run.restore(saved.run, snapshot);
    } else {
      await course.begin(times, from && endingOf(from, models, times[0]));
      await run.report(snapshot, { time: times[0], requested: true, iterations: 0 });
    }
    await march(run, times, course, position, async (facts) => {
      await run.report(snapshot, facts);
      let isDuring = true;
      await onCheckpoint?.(() => {
        if (!isDuring)
          throw new InputError(`the checkpoint of time ${facts.time} can be taken only during onCheckpoint`);
        return take(facts.time);
      });
      isDuring = false;
    });
  });
  endings.set(result, { models, time: times[times.length - 1], take: () => course.ending() });
  return result;
}

function traitsOf({ mesh, terms, unknowns }: Model) {
  return [mesh.coordinates, mesh.cellNodes, unknowns.fieldOf, JSON.stringify(terms.map(({ name }) => name))];
}

function endingOf(result: Result, models: readonly Model[], time: number): Ending[] {
  const ending = endings.get(result);
  if (!ending) throw new InputError("from: it is not the result of a whole solution through time");
  if (
    ending.models.length !== models.length ||
    ending.models.some(({ unknowns }, m) => unknowns !== models[m].unknowns)
  )
    throw new InputError("from: its model has other unknowns. Create one model, and select the terms of each stage");
  if (Math.abs(ending.time - time) > 1e-12 * Math.abs(time))
    throw new InputError(`times must start at ${ending.time}, where the stage before ends`);
  return ending.take();
}
