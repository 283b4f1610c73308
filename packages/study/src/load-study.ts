import type { Mesh } from "@fe/mesh";
import { createModel, describeSelection, InputError, locateErrors, type Model } from "@fe/model";
import type { Result, RunOptions, Step } from "@fe/nonlinear";
import { resultOf } from "@fe/nonlinear/driver";
import { type Analysis, analysisOf } from "./compose/analysis.ts";
import { zonesOf } from "./compose/contact.ts";
import { imperfect } from "./compose/imperfection.ts";
import { type FileReader, meshOf } from "./compose/mesh.ts";
import { sectionsOf } from "./compose/sections.ts";
import { physicsOf, termsOf } from "./compose/terms.ts";
import type { Study } from "./schema/study.ts";
import { valueReader } from "./values/expression.ts";

/** The time of a mode is its number, and that of a harmonic step its frequency. */
export interface StudyResult extends Result {
  /** In the study's order. */
  readonly probes: Readonly<Record<string, number>>;
}

/** A study whose model is built. It can be solved any number of times. */
export interface LoadedStudy {
  /** That of the mechanics, if there are two. */
  readonly model: Model;
  /** Every time of the analysis, the start included. */
  readonly times: readonly number[];
  /** What was chosen or found on the user's behalf, a line for each. */
  readonly notes: readonly string[];
  solve(options?: RunOptions): Promise<StudyResult>;
}

/** Reads a study's mesh and composes its model. Rejects with an InputError that gives the path of the entry at fault. */
export async function loadStudy(given: Study, { readFile }: { readFile?: FileReader } = {}): Promise<LoadedStudy> {
  const read = valueReader(given.tables);
  const { sections, notes } = await sectionsOf(given, read, readFile);
  const physics = physicsOf(given);
  let study = given;
  // Faults of the entries show before a large mesh has been read.
  const terms = physics.map((one) => termsOf(one, { study, read, sections }));
  let bare: Mesh = await meshOf(study, read, readFile);
  if (study.imperfection) {
    if (physics.includes("heat")) throw new InputError("imperfection: it does not go with heat");
    const found = await imperfect(study, createModel(bare, terms[0]), study.imperfection);
    [study, bare] = [found.study, found.mesh];
    notes.push(...found.notes);
  }
  const analysis = analysisOf(study, read);
  const probes = Object.entries(study.probes ?? {}).map(([name, probe]) => ({
    name,
    probe,
    time: locateErrors(`probes.${name}`, () => analysis.timeOf(probe)),
  }));
  const { mesh, zones, report } = zonesOf(study, bare);
  const models = physics.map((one) => createModel(mesh, termsOf(one, { study, read, sections }, zones)));
  const model = models[models.length - 1];
  for (const { on, solid, bulges, expands } of physics.length > 1 ? model.parts : [])
    if (expands && !(solid && bulges))
      notes.push(`the part on ${describeSelection(on)} conducts no heat, and takes no temperature`);
  const heat = study.analysis?.type === "static" ? study.analysis.heat : study.analysis;
  if (heat?.type === "steady-heat" && (heat.theta ?? heat.capacity))
    notes.push("analysis: theta and capacity have no effect on steady heat");
  return {
    model,
    times: analysis.times,
    notes: [...notes, ...report.map((line) => `contact: ${line}`)],
    solve: (options = {}) => solve(models, analysis, probes, options),
  };
}

async function solve(
  models: readonly Model[],
  analysis: Analysis,
  probes: readonly { name: string; probe: Parameters<Step["probe"]>[0]; time: number }[],
  options: RunOptions,
): Promise<StudyResult> {
  const values = new Map<string, number>();
  const readProbes = (step: Step, some: typeof probes) => {
    for (const { name, probe } of some)
      values.set(
        name,
        locateErrors(`probes.${name}`, () => step.probe(probe)),
      );
  };
  // Every probe is tried on the start, so that a wrong one is refused before the work is done. That waits for the first
  // iteration: a body that nothing holds is the deeper fault, and a missing zone would show as both.
  let refusal: unknown;
  const onStep = (step: Step) => {
    const isTrial = analysis.isUniform && step.time === analysis.times[0];
    try {
      readProbes(step, isTrial ? probes : probes.filter(({ time }) => time === step.time));
    } catch (error) {
      if (!isTrial) throw error;
      refusal = error;
    }
    return options.onStep?.(step);
  };
  const onIteration: RunOptions["onIteration"] = (progress) => {
    if (refusal) throw refusal;
    options.onIteration?.(progress);
  };
  const { steps, stats } = await analysis.solve(models, { ...options, onStep, onIteration });
  const found = probes.map(({ name, time }): [string, number] => {
    const value = values.get(name);
    if (value === undefined)
      throw new InputError(`probes.${name}: there is no mode ${time}: ${stats.steps} were found`);
    return [name, value];
  });
  return { ...resultOf(steps, stats), probes: Object.fromEntries(found) };
}
