import { readFileSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { InputError } from "@fe/model";

/** Runs `work`, and turns a complaint of the file system into an InputError that begins with `what`. */
export function onFiles<T>(what: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const [, cause] = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0) ?? [];
    throw cause ? new InputError(`${what}: ${cause}`) : error;
  }
}

export function readFile(path: string): Uint8Array {
  return onFiles(`cannot read ${path}`, () => readFileSync(path));
}
