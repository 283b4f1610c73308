/** What a run has noted of a step. */
export interface Row {
  readonly time: number;
  readonly iterations: number;
  /** NaN for one that has no value there. */
  readonly probes: readonly number[];
}

/** With a byte-order mark, by which spreadsheets know UTF-8. */
export const HISTORY_HEAD = "\ufeffstep,time,iterations";

/** A line for each step, with a column for each probe. */
export function historyCsv(names: readonly string[], rows: readonly Row[]): string {
  const cells = ({ time, iterations, probes }: Row, step: number) =>
    [step, time, iterations, ...probes.map((value) => (Number.isNaN(value) ? "" : value))].join();
  return `${[[HISTORY_HEAD, ...names.map(asText)].join(), ...rows.map(cells)].join("\r\n")}\r\n`;
}

/** A spreadsheet runs a cell that begins like a formula, in quotes too, and some split at a semicolon whatever the quotes. */
function asText(name: string): string {
  const disarmed = name.replace(/(^|[;\t\r\n])(?=[\s"]*[=+\-@])/g, "$1'");
  return /^[\p{L}\d_. ]*$/u.test(disarmed) ? disarmed : `"${disarmed.replaceAll('"', '""')}"`;
}
