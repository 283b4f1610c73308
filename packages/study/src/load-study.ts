import type { Mesh } from "@fe/mesh";
import { createModel, InputError, type Model } from "@fe/model";
import { describeSelection } from "@fe/model/internal";
import type { RunOptions, Step } from "@fe/nonlinear";
import { digestOf } from "@fe/nonlinear/internal";
import { checkStages } from "./check.ts";
import { zonesOf } from "./compose/contact.ts";
import { imperfect } from "./compose/imperfection.ts";
import { type FileReader, meshOf } from "./compose/mesh.ts";
import { probesOf } from "./compose/probes.ts";
import { sectionsOf } from "./compose/sections.ts";
import { stagesOf, timesOf } from "./compose/stages.ts";
import { physicsOf, termsOf } from "./compose/terms.ts";
import type { Study } from "./schema/study.ts";
import { type StudyResult, type StudySolveOptions, solveStages } from "./solve.ts";
import { valueReader } from "./values/expression.ts";

/** A study whose model is built. It can be solved any number of times. */
export interface LoadedStudy {
  /** That of the mechanics, if there are two, with the terms of all stages. */
  readonly model: Model;
  /** Every time of the analysis, the start included. */
  readonly times: readonly number[];
  /** What was chosen or found on the user's behalf, a line for each. */
  readonly notes: readonly string[];
  /**
   * Solves all stages in turn. Rejects with an InputError for a probe that has no value, and a SolveError without a
   * solution.
   */
  solve(options?: StudySolveOptions): Promise<StudyResult>;
  /** Every probe at a step, whatever its own time, in the study's order. NaN where it has no value. */
  probesAt(step: Step): number[];
  /**
   * Does all short of solving, and tells what it finds, a line at a time. Throws what the solution would at its start.
   */
  check(tell: (line: string) => void, options?: Pick<RunOptions, "onWarning" | "solver" | "threads">): void;
}

/**
 * Reads a study's mesh and composes its model. Rejects with an InputError that gives the path of the entry at fault.
 */
export async function loadStudy(given: Study, { readFile }: { readFile?: FileReader } = {}): Promise<LoadedStudy> {
  const read = valueReader(given.tables, given.parameters);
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
  const { mesh, zones, report } = zonesOf(study, bare);
  const { stages, model } = stagesOf(mesh, { study, read, sections }, zones);
  const probes = probesOf(study, stages);
  const identity = () => {
    const { title: _, $schema: __, mesh: ___, ...rest } = given;
    const groups = [mesh.nodeGroups, mesh.cellGroups].flatMap((all) => [...all].flat());
    return digestOf(JSON.stringify([rest, [...sections.values()]]), mesh.coordinates, mesh.cellNodes, ...groups);
  };
  return {
    model,
    times: timesOf(stages),
    notes: [...notes, ...report.map((line) => `contact: ${line}`), ...heatNotes(study, model)],
    solve: (options = {}) => solveStages({ stages, probes, identity }, options),
    probesAt: (step) => probes.map(({ tryAt }) => tryAt(step)),
    check: (tell, options = {}) => checkStages(stages, probes, tell, options),
  };
}

function heatNotes(study: Study, { parts }: Model): string[] {
  const cold = parts.filter(
    ({ solid, bulges, expands }) => physicsOf(study).length > 1 && expands && !(solid && bulges),
  );
  const idle = [study, ...(study.stages ?? [])].flatMap(({ analysis }, s) => {
    const heat = analysis?.type === "static" ? analysis.heat : analysis;
    const isIdle = heat?.type === "steady-heat" && (heat.theta ?? heat.capacity) !== undefined;
    return isIdle ? `${s > 0 ? `stages[${s - 1}].` : ""}analysis` : [];
  });
  return [
    ...cold.map(({ on }) => `the part on ${describeSelection(on)} conducts no heat, and takes no temperature`),
    ...idle.map((path) => `${path}: theta and capacity have no effect on steady heat`),
  ];
}
