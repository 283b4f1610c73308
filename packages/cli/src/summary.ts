import type { StudyResult } from "@fe/study";

/** Six significant digits, without trailing zeros. */
export function rounded(value: number): string {
  const short = Number(value.toPrecision(6));
  return short !== 0 && (Math.abs(short) < 1e-4 || Math.abs(short) >= 1e9) ? short.toExponential() : String(short);
}

/** What a person wants to know at the end of a run. */
export function summary(
  { stats, probes, steps }: StudyResult,
  title: string | undefined,
  written: string | undefined,
): string {
  const count = (number: number, noun: string) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
  const work = [
    count(stats.steps, "step"),
    count(stats.iterations, "iteration"),
    count(stats.factorizations, "factorisation"),
  ];
  const width = Math.max(...Object.keys(probes).map((name) => name.length));
  return [
    ...(title ? [title] : []),
    `Solved ${count(stats.unknowns, "unknown")} in ${stats.seconds.toFixed(2)} s: ${work.join(", ")}.`,
    ...totals(steps[steps.length - 1].scalars),
    ...Object.entries(probes).map(([name, value]) => `  ${name.padEnd(width)}  ${rounded(value)}`),
    ...(written ? [`Open ${written} in ParaView.`] : []),
  ].join("\n");
}

/** A line for each contact zone, and the load factor if a control has found it. */
function totals(scalars: ReadonlyMap<string, number>): string[] {
  const zones = [...scalars.keys()].flatMap((key) => /^(.*)\.penetration$/s.exec(key)?.[1] ?? []);
  const lines = zones.map((zone) => {
    const known = ["force", "area", "penetration"].filter((key) => scalars.has(`${zone}.${key}`));
    return `${zone}: ${known.map((key) => `${key} ${rounded(scalars.get(`${zone}.${key}`) ?? 0)}`).join(", ")}`;
  });
  const loadFactor = scalars.get("loadFactor") ?? 1;
  return loadFactor === 1 ? lines : [`Load factor: ${rounded(loadFactor)}`, ...lines];
}
