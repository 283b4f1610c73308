import { FORMAT_VERSION, SIGNATURE } from "@fe/mesh/internal";
import { formatOf } from "@fe/mesh/io";
import { InputError } from "@fe/model";
import type { RunRecord } from "@fe/viewer";

/** Ends the name of the file that holds a run's record. */
export const RECORD = ".run.json";

export function encodeRecord(run: RunRecord): string {
  return `${JSON.stringify({ format: SIGNATURE, ...run })}\n`;
}

/** Throws an InputError unless the bytes have the form that the viewer relies on. */
export function decodeRecord(bytes: Uint8Array): RunRecord {
  const version = formatOf(bytes);
  if (version === undefined) throw new InputError("it was not written by fe");
  if (version > FORMAT_VERSION) throw new InputError("it was written by a newer fe");
  try {
    const { title, probeNames = [], steps } = JSON.parse(new TextDecoder().decode(bytes));
    if (isText(title) && probeNames.every(isText) && steps.every(isStepRecord)) return { title, probeNames, steps };
  } catch {
    // It is no JSON, or lacks a list.
  }
  throw new InputError("it is damaged or truncated");
}

const isText = (value: unknown) => typeof value === "string";

/** JSON has null for what is not finite. */
const isNumber = (value: unknown) => typeof value === "number" || value === null;

function isStepRecord({ time, residuals = [], probes = [] }: Record<string, unknown>): boolean {
  return typeof time === "number" && [residuals, probes].every((list) => Array.isArray(list) && list.every(isNumber));
}
