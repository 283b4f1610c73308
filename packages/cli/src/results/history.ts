import { FORMAT_VERSION, SIGNATURE } from "@fe/mesh/internal";
import { formatOf } from "@fe/mesh/io";
import { InputError } from "@fe/model";
import type { RunRecord, StepRecord } from "@fe/viewer";

/** Ends the name of the file that holds a run's record. */
export const RECORD = ".run.json";

export function encodeRecord(run: RunRecord): string {
  return `${JSON.stringify({ format: SIGNATURE, ...run })}\n`;
}

export function decodeRecord(bytes: Uint8Array): RunRecord {
  if (formatOf(bytes) !== FORMAT_VERSION) throw new InputError("it was not written by this version of fe");
  try {
    const { title, probeNames, steps } = JSON.parse(new TextDecoder().decode(bytes));
    return { title, probeNames, steps: [...steps] };
  } catch {
    throw new InputError("it is damaged or truncated");
  }
}

/** With a byte-order mark, by which spreadsheets know UTF-8. */
export const HISTORY_HEAD = "\ufeffstep,time,iterations";

/** A line for each step, with a column for each probe. */
export function historyCsv({ probeNames: names = [], steps: rows }: RunRecord): string {
  const cells = ({ time, iterations, probes = [] }: StepRecord, step: number) =>
    [step, time, iterations, ...probes.map((value) => (Number.isNaN(value) ? "" : value))].join();
  return `${[[HISTORY_HEAD, ...names.map(asText)].join(), ...rows.map(cells)].join("\r\n")}\r\n`;
}

/** A spreadsheet runs a cell that begins like a formula, in quotes too, and some split at a semicolon whatever the quotes. */
function asText(name: string): string {
  const disarmed = name.replace(/(^|[;\t\r\n])(?=[\s"]*[=+\-@])/g, "$1'");
  return /^[\p{L}\d_. ]*$/u.test(disarmed) ? disarmed : `"${disarmed.replaceAll('"', '""')}"`;
}
