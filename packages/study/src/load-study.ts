import type { Mesh } from "@fe/mesh";
import { createModel, InputError, locateErrors, type Model, type TermDefinition } from "@fe/model";
import type { Result, RunOptions, Step } from "@fe/nonlinear";
import { resultOf } from "@fe/nonlinear/driver";
import { type Analysis, analysisOf } from "./compose/analysis.ts";
import { linkOf, loadOf, supportOf } from "./compose/conditions.ts";
import { limitOf, zoneOf, zonesOf } from "./compose/contact.ts";
import { imperfect } from "./compose/imperfection.ts";
import { materialsOf } from "./compose/materials.ts";
import { type FileReader, meshOf } from "./compose/mesh.ts";
import { partOf } from "./compose/parts.ts";
import { sectionsOf } from "./compose/sections.ts";
import type { Study } from "./schema/study.ts";
import { valueReader } from "./values/expression.ts";

/** The time of a mode is its number, and that of a harmonic step its frequency. */
export interface StudyResult extends Result {
  /** In the study's order. */
  readonly probes: Readonly<Record<string, number>>;
}

/** A study whose model is built. It can be solved any number of times. */
export interface LoadedStudy {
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
  const materials = materialsOf(given);
  const { sections, notes } = await sectionsOf(given, read, readFile);
  const termsOf = (study: Study) => [
    ...named("parts", study.parts, (part, i) => partOf(part, { materials, section: sections.get(i) }, read)),
    ...named("supports", study.supports, (entry) => supportOf(entry, read)),
    ...named("links", study.links, (entry) => linkOf(entry, read)),
    ...named("loads", study.loads, (entry) => loadOf(entry, read)),
  ];
  let study = given;
  let terms = termsOf(study);
  let bare: Mesh = await meshOf(study, read, readFile);
  if (study.imperfection) {
    const found = await imperfect(study, createModel(bare, terms), study.imperfection);
    [study, bare, terms] = [found.study, found.mesh, termsOf(found.study)];
    notes.push(...found.notes);
  }
  const analysis = analysisOf(study, read);
  const probes = Object.entries(study.probes ?? {}).map(([name, probe]) => ({
    name,
    probe,
    time: locateErrors(`probes.${name}`, () => analysis.timeOf(probe)),
  }));
  const { mesh, zones, report } = zonesOf(study, bare);
  const model = createModel(mesh, [
    ...terms,
    ...named("limits", study.limits, (entry) => limitOf(entry, read)),
    ...named("contact", zones, (entry) => zoneOf(entry, read)),
  ]);
  return {
    model,
    times: analysis.times,
    notes: [...notes, ...report.map((line) => `contact: ${line}`)],
    solve: (options = {}) => solve(model, analysis, probes, options),
  };
}

async function solve(
  model: Model,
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
  const { steps, stats } = await analysis.solve(model, { ...options, onStep, onIteration });
  const found = probes.map(({ name, time }): [string, number] => {
    const value = values.get(name);
    if (value === undefined)
      throw new InputError(`probes.${name}: there is no mode ${time}: ${stats.steps} were found`);
    return [name, value];
  });
  return { ...resultOf(steps, stats), probes: Object.fromEntries(found) };
}

/** The terms of one list. Each goes by its path, unless it has a name of its own. */
function named<Entry extends object>(
  key: string,
  entries: readonly Entry[] | undefined,
  make: (entry: Entry, index: number) => TermDefinition,
) {
  return (entries ?? []).map((entry, i) => {
    const path = `${key}[${i}]`;
    return { ...locateErrors(path, () => make(entry, i)), name: "name" in entry ? String(entry.name) : path };
  });
}
