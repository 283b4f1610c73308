import type { StudyResult } from "@fe/study";

/** Six significant digits, without trailing zeros. */
export function rounded(value: number): string {
  const short = Number(value.toPrecision(6));
  return short !== 0 && (Math.abs(short) < 1e-4 || Math.abs(short) >= 1e9) ? short.toExponential() : String(short);
}

/** What a person wants to know at the end of a run. */
export function summary(
  { stats, probes }: StudyResult,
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
    ...Object.entries(probes).map(([name, value]) => `  ${name.padEnd(width)}  ${rounded(value)}`),
    ...(written ? [`Open ${written} in ParaView.`] : []),
  ].join("\n");
}
