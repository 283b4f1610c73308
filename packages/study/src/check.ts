import { extent } from "@fe/mesh";
import { SolveError, type State, StepFailure } from "@fe/model";
import { describeFreeMotion, joinSnapshots, locateErrors, type System } from "@fe/model/internal";
import type { RunOptions } from "@fe/nonlinear";
import { Lineariser, Run, startOf } from "@fe/nonlinear/internal";
import type { TimedProbe } from "./compose/probes.ts";
import type { Stage } from "./compose/stages.ts";

/** Loads and supports are evaluated at no more times than this. */
const MOST_TIMES = 50;

type Tell = (line: string) => void;

/** Each stage is checked in the undeformed model. */
export function checkStages(
  stages: readonly Stage[],
  probes: readonly TimedProbe[],
  tell: Tell,
  options: RunOptions,
): void {
  for (const stage of stages) {
    const { path, analysis, models } = stage;
    const say: Tell = (line) => tell(path ? `${path.slice(0, -1)}: ${line}` : line);
    const snapshots = models.map((model, m) => {
      const run = new Run(model, options);
      const { system } = run;
      const rest = startOf(model, m === 0 ? analysis.initial : undefined, analysis.times[0]);
      const snapshot = system.snapshot(rest, new Float64Array(rest.values.length));
      for (const line of describeGaps(system, rest)) say(line);
      evaluateLoads(system, rest, analysis.followsTime ? analysis.times.slice(1) : []);
      // Heat that passes through contact is known only with the pressures.
      const isKnown = m === models.length - 1 || !system.terms.some(({ imports }) => imports?.length);
      if (isKnown) examine(run, { ...rest, time: analysis.times[1], timeStep: 1 }, analysis.mustBeHeld[m], say);
      return snapshot;
    });
    // The drivers of motion and of modes add fields of their own.
    const own = probes.filter((probe) => probe.stage === stage && analysis.hasPlainFields);
    for (const { readAt } of own) readAt(snapshots.reduce(joinSnapshots));
  }
}

function describeGaps({ terms, model }: System, rest: State): string[] {
  return terms.flatMap(({ outputs = [] }, t) => {
    const output = outputs.find(({ quantity }) => quantity.name === "gap");
    if (!output) return [];
    const gaps: number[] = [];
    output.contribute(rest, (_, values) => gaps.push(values[0]));
    const { name } = model.terms[t];
    if (gaps.length === 0) return [`${name}: no slave node faces the master at the start`];
    const [least, most] = [Math.min, Math.max].map((pick) => Number(gaps.reduce((a, b) => pick(a, b)).toPrecision(4)));
    const sunk = gaps.filter((gap) => gap < -1e-9 * extent(model.mesh)).length;
    return [`${name}: gaps from ${least} to ${most} at ${gaps.length} nodes, of which ${sunk || "none"} overlap`];
  });
}

function evaluateLoads({ terms, model, reduction }: System, rest: State, times: readonly number[]): void {
  const stride = Math.ceil(times.length / MOST_TIMES);
  const forces = new Float64Array(rest.values.length);
  for (const time of times.filter((_, k) => (times.length - 1 - k) % stride === 0)) {
    const state = { ...rest, time, loadFactor: 1 };
    reduction.lift(state);
    for (const [t, term] of terms.entries())
      if (term.isLoad) locateErrors(model.terms[t].name, () => term.assemble?.(state, forces));
  }
}

/** Tells of the memory before it is taken, and then factors once to find what is free. */
function examine({ system, solver }: Run, state: State, mustBeHeld: boolean, say: Tell): void {
  const analyse: typeof solver.analyse = (pattern, replaced) => {
    const factors = solver.analyse(pattern, replaced);
    // The tangent is held over all unknowns and on the free ones, each with its pattern, and again for its constant
    // part. The rest is measured.
    const bytes = factors.bytes && factors.bytes + 64 * pattern.columnIndices.length + 500 * pattern.rows;
    const memory = bytes ? `, which need about ${Math.ceil(bytes / 2 ** 20 + 130).toLocaleString("en")} MiB` : "";
    say(`${pattern.rows.toLocaleString("en")} unknowns${memory}`);
    return factors;
  };
  const lineariser = new Lineariser(system, { analyse }, false);
  try {
    system.update(state);
    const { freeMotions } = lineariser.at(state);
    const loose = freeMotions && describeFreeMotion(system.model, freeMotions).description.replace(/\. Give .*/, "");
    say(loose ? `unless contact holds it, ${loose}` : "every body is held");
  } catch (error) {
    if (error instanceof StepFailure) throw new SolveError(error.message);
    if (mustBeHeld || !(error instanceof SolveError)) throw error;
    say(error.message.replace(/\. Give .*/, ", which this analysis allows"));
  } finally {
    lineariser.dispose();
  }
}
