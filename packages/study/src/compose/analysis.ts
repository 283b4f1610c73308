import { solveBuckling, solveDynamic, solveHarmonic, solveModal } from "@fe/dynamics";
import { InputError, type Model } from "@fe/model";
import { locateErrors } from "@fe/model/internal";
import {
  type CoupledOptions,
  type HistoryOptions,
  type InitialValues,
  type Result,
  type RunOptions,
  solveCoupled,
  solveStatic,
  solveTransient,
} from "@fe/nonlinear";
import { expandTimes, findTime } from "@fe/nonlinear/internal";
import type { Study } from "../schema/study.ts";
import type { ValueReader } from "../values/expression.ts";
import { readValues } from "../values/read-values.ts";

type WrittenProbe = NonNullable<Study["probes"]>[string];

/** How a study is to be solved. */
export interface Analysis {
  /**
   * Those of its steps, the start included: frequencies for a harmonic one, and as far as they are known the numbers of
   * modes.
   */
  readonly times: readonly number[];
  /** Whether it goes through times, from a start that has every field of its later steps. */
  readonly followsTime: boolean;
  /** Whether it has no fields but those of its models. */
  readonly hasPlainFields: boolean;
  /** Whether it gives a start of its own. */
  readonly hasStart: boolean;
  /** Of its first model. */
  readonly initial?: InitialValues;
  /** For each model, whether a body that nothing holds is a fault. */
  readonly mustBeHeld: readonly boolean[];
  /** That of the step which a probe reads, among those of all stages. Throws an InputError if there will be none. */
  timeOf(probe: WrittenProbe, times: readonly number[]): number;
  /** There are two models if heat is coupled with mechanics. */
  solve(models: readonly Model[], options: RunOptions & HistoryOptions): Promise<Result>;
}

export function analysisOf({ analysis = { type: "static" }, estimates = [] }: Study, read: ValueReader): Analysis {
  const { type } = analysis;
  const heat =
    type === "static" ? analysis.heat : type === "steady-heat" || type === "transient-heat" ? analysis : undefined;
  const scheme = heat && heatSchemeOf(heat, read);
  const followsTime = !["modal", "buckling", "harmonic"].includes(type);
  const stray = estimates.findIndex((entry) => !followsTime || (type === "dynamic" && entry === "residual"));
  if (stray >= 0) throw new InputError(`estimates[${stray}]: it does not support a ${type} analysis`);
  return {
    ...solverOf(analysis, read),
    followsTime,
    hasPlainFields: followsTime && type !== "dynamic",
    hasStart:
      heat?.initialTemperature !== undefined ||
      (type === "dynamic" && !!(analysis.preload || analysis.initialDisplacement)),
    initial: scheme?.initial === "steady" ? undefined : scheme?.initial,
    mustBeHeld: [scheme ? scheme.type === "static" : type === "static" || type === "buckling", true],
  };
}

function solverOf(
  analysis: NonNullable<Study["analysis"]>,
  read: ValueReader,
): Pick<Analysis, "times" | "timeOf" | "solve"> {
  const requireOnly = (probe: WrittenProbe, key: "time" | "mode" | "frequency") => {
    const stray = (["time", "mode", "frequency"] as const).find((other) => other !== key && probe[other] !== undefined);
    if (stray) throw new InputError(`a ${analysis.type} analysis takes a ${key}, not a ${stray}`);
    return probe[key];
  };
  if (analysis.type === "modal" || analysis.type === "buckling") {
    const timeOf = (probe: WrittenProbe) => {
      const mode = requireOnly(probe, "mode") ?? 1;
      if (!(Number.isInteger(mode) && mode > 0 && mode <= (analysis.modes ?? Infinity)))
        throw new InputError(`there will be no mode ${mode}`);
      return mode;
    };
    const solve: Analysis["solve"] = ([model], options) =>
      analysis.type === "modal"
        ? solveModal(model, { ...analysis, ...options })
        : solveBuckling(model, { ...analysis, ...options });
    return { times: [0, analysis.modes ?? 1], timeOf, solve };
  }

  const isHarmonic = analysis.type === "harmonic";
  const listed = isHarmonic ? [0, ...analysis.frequencies] : (analysis.times ?? [0, 1]);
  const times = locateErrors(isHarmonic ? "analysis.frequencies" : "analysis", () => expandTimes(listed));
  const timeOf: Analysis["timeOf"] = (probe, all) =>
    all[findTime(all, requireOnly(probe, isHarmonic ? "frequency" : "time") ?? all[all.length - 1])];
  const timed = { times, timeOf };
  if (isHarmonic) return { ...timed, solve: ([model], options) => solveHarmonic(model, { ...analysis, ...options }) };
  if (analysis.type === "dynamic") {
    const [initialDisplacement, initialVelocity] = (["initialDisplacement", "initialVelocity"] as const).map((key) =>
      analysis[key]?.map((entry, i) =>
        locateErrors(`analysis.${key}[${i}]`, () => readValues(entry, ["value", "rotation"], read)),
      ),
    );
    const given = { ...analysis, initialDisplacement, initialVelocity, times };
    return { ...timed, solve: ([model], options) => solveDynamic(model, { ...given, ...options }) };
  }
  if (analysis.type !== "static") {
    const heat = heatSchemeOf(analysis, read);
    const solve: Analysis["solve"] = ([model], options) =>
      heat.type === "static"
        ? solveStatic(model, { ...heat, ...options, times })
        : solveTransient(model, { ...heat, ...options, times });
    return { ...timed, solve };
  }
  if (analysis.heat) {
    const { heat, control, ...second } = analysis;
    if (control) throw new InputError("analysis: heat does not go with a control");
    const coupled = {
      first: heatSchemeOf(heat, read),
      second,
      agreement: heat.agreement,
      times,
    };
    return { ...timed, solve: ([first, other], options) => solveCoupled([first, other], { ...coupled, ...options }) };
  }
  const written = analysis.control;
  const control =
    written?.type === "displacement"
      ? locateErrors("analysis.control", () => readValues(written, ["value"], read))
      : written;
  return { ...timed, solve: ([model], options) => solveStatic(model, { ...analysis, ...options, times, control }) };
}

type Heat = Extract<Study["analysis"], { initialTemperature?: unknown }>;

function heatSchemeOf({ type, initialTemperature, ...options }: Heat, read: ValueReader): CoupledOptions["first"] {
  return locateErrors("analysis", () => {
    if (initialTemperature === "steady")
      return type === "steady-heat"
        ? { ...options, type: "static" }
        : { ...options, type: "transient", initial: "steady" };
    const entries = Array.isArray(initialTemperature)
      ? initialTemperature
      : [{ on: undefined, value: initialTemperature ?? 0 }];
    const initial = locateErrors("initialTemperature", () =>
      entries.map(({ on, value }) => ({ on, temperature: read(value) })),
    );
    return { ...options, type: type === "steady-heat" ? "static" : "transient", initial };
  });
}
