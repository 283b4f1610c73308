import type { RunRecord, StepRecord } from "@fe/viewer";

/** With a byte-order mark, by which spreadsheets know UTF-8. */
export const HISTORY_HEAD = "\ufeffstep,time,iterations";

/** A line for each step, with a column for each probe. */
export function historyCsv({ probeNames: names = [], steps: rows }: RunRecord): string {
  const cells = ({ time, iterations, probes = [] }: StepRecord, step: number) =>
    [step, time, iterations, ...probes.map((value) => (Number.isNaN(value) ? "" : value))].join();
  return `${[[HISTORY_HEAD, ...names.map(asText)].join(), ...rows.map(cells)].join("\r\n")}\r\n`;
}

/**
 * A spreadsheet runs a cell that begins like a formula, in quotes too, and some split at a semicolon whatever the
 * quotes.
 */
function asText(name: string): string {
  const disarmed = name.replace(/(^|[;\t\r\n])(?=[\s"]*[=+\-@])/g, "$1'");
  return /^[\p{L}\d_. ]*$/u.test(disarmed) ? disarmed : `"${disarmed.replaceAll('"', '""')}"`;
}
