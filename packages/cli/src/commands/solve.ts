import { dirname, join, parse } from "node:path";
import { InputError, SolveError } from "@fe/model";
import type { Progress, Step } from "@fe/nonlinear";
import { WriteError } from "../files.ts";
import { openStudy, type StudyFlags } from "../open-study.ts";
import { progress } from "../progress.ts";
import type { Format } from "../results/formats.ts";
import { Recorder } from "../results/recorder.ts";
import { type SolverFlags, solverOf } from "../solver.ts";
import { summary } from "../summary.ts";
import { rounded } from "../text.ts";

interface SolveFlags extends SolverFlags, StudyFlags {
  readonly json?: boolean;
  readonly out?: string;
  readonly fields: boolean;
  readonly format?: readonly Format[];
  readonly resume?: boolean;
  readonly report?: boolean;
}

/** The user, or a scheduler, has stopped the run. */
export class Interruption extends Error {}

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** `fe solve` */
export async function solve(path: string, flags: SolveFlags): Promise<void> {
  const { json, out, fields, format, threads } = flags;
  for (const flag of ["resume", "report"] as const)
    if (flags[flag] && !fields)
      throw new InputError(`--${flag} needs the result files, so it does not go with --no-fields`);
  const solver = await solverOf(flags);
  const { study, loaded } = await openStudy(path, flags);
  const told = progress(loaded.times);
  if (!fields && (out ?? format) !== undefined)
    told.onWarning(`${out ? "--out" : "--format"} has no effect with --no-fields`);
  const { name } = parse(path);
  const place = {
    folder: out ?? join(dirname(path), `${name}${suffixOf(flags)}.results`),
    name,
    title: study.title ?? name,
  };
  const files = fields
    ? new Recorder(loaded, { ...place, formats: format ?? [], probeNames: Object.keys(study.probes ?? {}) })
    : undefined;
  const onStep = (step: Step) => {
    told.onStep(step);
    files?.add(step);
  };
  const onIteration = (iteration: Progress) => {
    told.onIteration(iteration);
    files?.noteResidual(iteration.error);
  };
  const stop = new AbortController();
  const interrupt = () => stop.abort(new Interruption("interrupted"));
  for (const signal of SIGNALS) process.once(signal, interrupt);

  try {
    const resume = flags.resume ? files?.resume() : undefined;
    if (flags.resume)
      console.error(
        resume
          ? `Resuming after time ${rounded(resume.time)}.`
          : `${place.folder} has no checkpoint, so the run starts afresh.`,
      );
    const onCheckpoint = files?.keep.bind(files);
    const result = await loaded.solve({
      ...told,
      onStep,
      onIteration,
      onCheckpoint,
      resume,
      signal: stop.signal,
      solver,
      threads,
    });
    told.clear();
    const written = files?.publish();
    if (written && flags.report) console.error(`The report is ${await files?.report()}.`);
    console.log(
      json ? JSON.stringify({ probes: result.probes, stats: result.stats }) : summary(result, study.title, written),
    );
  } catch (error) {
    told.clear();
    const isRefusal = error instanceof InputError && !(error instanceof WriteError);
    const written = isRefusal ? files?.withdraw() : error instanceof WriteError ? undefined : files?.publish();
    if (written) console.error(`The steps that converged are in ${written}.`);
    if (written && flags.report && error instanceof SolveError)
      console.error(`The report is ${await files?.report()}.`);
    if ((error instanceof Interruption || error instanceof WriteError) && files?.hasCheckpoint)
      console.error("Add --resume to go on from the last checkpoint.");
    throw error;
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
    files?.close();
  }
}

/** Each run of a sweep has a folder of its own. */
function suffixOf({ set = {} }: StudyFlags): string {
  return Object.entries(set)
    .map(([name, value]) => `-${name}=${value}`.replace(/[^\p{L}\d_.=+-]/gu, "_"))
    .join("");
}
