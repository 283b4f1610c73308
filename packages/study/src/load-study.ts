import { createModel, locateErrors, type Model, type TermDefinition } from "@fe/model";
import { expandTimes, findTime, type RunOptions, type StaticResult, type Step, solveStatic } from "@fe/nonlinear";
import { linkOf, loadOf, supportOf } from "./compose/conditions.ts";
import { limitOf, zoneOf, zonesOf } from "./compose/contact.ts";
import { materialsOf } from "./compose/materials.ts";
import { type FileReader, meshOf } from "./compose/mesh.ts";
import { partOf } from "./compose/parts.ts";
import { sectionsOf } from "./compose/sections.ts";
import type { Study } from "./schema/study.ts";
import { valueReader } from "./values/expression.ts";
import { readValues } from "./values/read-values.ts";

export interface StudyResult extends StaticResult {
  /** In the study's order. */
  readonly probes: Readonly<Record<string, number>>;
}

/** A study whose model is built. It can be solved any number of times. */
export interface LoadedStudy {
  readonly model: Model;
  /** Every time of the analysis, the start included. */
  readonly times: readonly number[];
  /** What was chosen on the user's behalf, a line for each choice. */
  readonly notes: readonly string[];
  solve(options?: RunOptions): Promise<StudyResult>;
}

/** Reads a study's mesh and composes its model. Rejects with an InputError that gives the path of the entry at fault. */
export async function loadStudy(study: Study, { readFile }: { readFile?: FileReader } = {}): Promise<LoadedStudy> {
  const read = valueReader(study.tables);
  const materials = materialsOf(study);
  const times = locateErrors("analysis", () => expandTimes(study.analysis?.times ?? [0, 1]));
  const written = study.analysis?.control;
  const control =
    written?.type === "displacement"
      ? locateErrors("analysis.control", () => readValues(written, ["value"], read))
      : written;
  const { sections, notes } = await sectionsOf(study, read, readFile);
  const terms = [
    ...named("parts", study.parts, (part) => partOf(part, { materials, sections }, read)),
    ...named("supports", study.supports, (entry) => supportOf(entry, read)),
    ...named("links", study.links, (entry) => linkOf(entry, read)),
    ...named("loads", study.loads, (entry) => loadOf(entry, read)),
    ...named("limits", study.limits, (entry) => limitOf(entry, read)),
  ];
  const probes = Object.entries(study.probes ?? {}).map(([name, probe]) => {
    const index = locateErrors(`probes.${name}`, () => findTime(times, probe.time ?? times[times.length - 1]));
    return { name, probe, time: times[index] };
  });
  const { mesh, zones, report } = zonesOf(study, await meshOf(study, read, readFile));
  const model = createModel(mesh, [...terms, ...named("contact", zones, (entry) => zoneOf(entry, read))]);

  async function solve(options: RunOptions = {}): Promise<StudyResult> {
    const values = new Map<string, number>();
    const readProbes = (step: Step, some: typeof probes) => {
      for (const { name, probe } of some)
        values.set(
          name,
          locateErrors(`probes.${name}`, () => step.probe(probe)),
        );
    };
    // Every probe is tried on the unloaded start, so that a wrong one is refused before the work is done. That waits for the
    // first iteration: a body that nothing holds is the deeper fault, and a missing zone would show as both.
    let refusal: unknown;
    const onStep = (step: Step) => {
      try {
        readProbes(step, step.time === times[0] ? probes : probes.filter(({ time }) => time === step.time));
      } catch (error) {
        if (step.time !== times[0]) throw error;
        refusal = error;
      }
      return options.onStep?.(step);
    };
    const onIteration: RunOptions["onIteration"] = (progress) => {
      if (refusal) throw refusal;
      options.onIteration?.(progress);
    };
    const result = await solveStatic(model, { ...study.analysis, ...options, times, control, onStep, onIteration });
    return { ...result, probes: Object.fromEntries(values) };
  }
  return { model, times, notes: [...notes, ...report.map((line) => `contact: ${line}`)], solve };
}

/** The terms of one list. Each goes by its path, unless it has a name of its own. */
function named<Entry extends object>(
  key: string,
  entries: readonly Entry[] | undefined,
  make: (entry: Entry) => TermDefinition,
) {
  return (entries ?? []).map((entry, i) => {
    const path = `${key}[${i}]`;
    return { ...locateErrors(path, () => make(entry)), name: "name" in entry ? String(entry.name) : path };
  });
}
