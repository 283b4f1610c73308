import type { StudyResult } from "@fe/study";
import { counted, rounded } from "./text.ts";

/** What a person wants to know at the end of a run. */
export function summary(
  { stats, probes, steps }: StudyResult,
  title: string | undefined,
  written: string | undefined,
): string {
  const work = [
    counted(stats.steps, "step"),
    counted(stats.iterations, "iteration"),
    counted(stats.factorizations, "factorisation"),
  ];
  const width = Math.max(...Object.keys(probes).map((name) => name.length));
  return [
    ...(title ? [title] : []),
    `Solved ${counted(stats.unknowns, "unknown")} in ${stats.seconds.toFixed(2)} s: ${work.join(", ")}.`,
    ...totals(steps[steps.length - 1].scalars),
    ...modes(steps),
    ...Object.entries(probes).map(([name, value]) => `  ${name.padEnd(width)}  ${rounded(value)}`),
    ...(written ? [`Open ${written} with "fe view", or in ParaView.`] : []),
  ].join("\n");
}

const OF_MODES = {
  bucklingFactor: "factor",
  frequency: "frequency",
  dampingRatio: "damping ratio",
  effectiveMassShareX: "share of the mass in x",
  effectiveMassShareY: "y",
  effectiveMassShareZ: "z",
};

/** A line for each mode, if the steps are modes. */
function modes(steps: StudyResult["steps"]): string[] {
  return steps.flatMap(({ time, scalars }) => {
    if (!["bucklingFactor", "dampingRatio", "generalisedMass"].some((key) => scalars.has(key))) return [];
    const known = Object.entries(OF_MODES).flatMap(([key, label]) => {
      const value = scalars.get(key);
      return value === undefined ? [] : [`${label} ${key.includes("Share") ? value.toFixed(3) : rounded(value)}`];
    });
    return [`Mode ${time}: ${known.join(", ")}`];
  });
}

/**
 * A line for each contact zone, for the energies and for each estimate, and the load factor if a control has found it.
 */
function totals(scalars: ReadonlyMap<string, number>): string[] {
  const zones = [...scalars.keys()].flatMap((key) => /^(.*)\.penetration$/s.exec(key)?.[1] ?? []);
  const lineOf = (term: string, keys: readonly string[]) => {
    const known = keys.filter((key) => scalars.has(`${term}.${key}`));
    return known.length === 0
      ? []
      : [`${term}: ${known.map((key) => `${key} ${rounded(scalars.get(`${term}.${key}`) ?? 0)}`).join(", ")}`];
  };
  const lines = [
    ...zones.flatMap((zone) => lineOf(zone, ["force", "area", "penetration", "heatFlow"])),
    ...lineOf("energy", ["kinetic", "strain", "dissipated", "external", "numerical"]),
    ...lineOf("plasticity", ["unloading", "radialityLoss"]),
    ...[...scalars].flatMap(([key, value]) => {
      const [, method, flux] = /^(zz1|zz2|residual)\.relative(\w+)Error$/.exec(key) ?? [];
      const what = flux === "Stress" ? "stress" : "heat flux";
      return method ? [`Estimated error of the ${what} (${method}): ${(100 * value).toPrecision(2)}%`] : [];
    }),
  ];
  const loadFactor = scalars.get("loadFactor") ?? 1;
  return loadFactor === 1 ? lines : [`Load factor: ${rounded(loadFactor)}`, ...lines];
}
