import { MaterialError } from "@fe/materials";
import { MeshError } from "@fe/mesh";
import { suggestion } from "@fe/mesh/internal";

/** The description of a problem is wrong, or asks for something that is not supported. */
export class InputError extends Error {
  override name = "InputError";
}

/** A well-formed problem has no solution, or none was found. */
export class SolveError extends Error {
  override name = "SolveError";
}

/** Thrown by a term or an algorithm that cannot go on from a trial state. A driver answers with a shorter step. */
export class StepFailure extends Error {
  override name = "StepFailure";
}

/** Runs `work`, and puts `place` before the message of any complaint about input or a solution. */
export function locateErrors<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError || error instanceof MeshError || error instanceof MaterialError) {
      throw new InputError(`${place}: ${error.message}`, { cause: error });
    }
    throw error instanceof SolveError ? new SolveError(`${place}: ${error.message}`, { cause: error }) : error;
  }
}

/** Throws an InputError, with the nearest valid word, unless `value` is one of the choices. */
export function requireChoice(what: string, value: string, choices: readonly string[]): void {
  if (!choices.includes(value))
    throw new InputError(`${what} cannot be "${value}". ${suggestion(String(value), choices)}`);
}

/** Throws an InputError if one of the named options is given although its `need` is not `met`. */
export function requireNeeded<Options>(
  options: Options,
  met: boolean,
  need: string,
  ...names: (keyof Options & string)[]
): void {
  const stray = names.find((name) => options[name] !== undefined);
  if (stray && !met) throw new InputError(`${stray} needs ${need}`);
}

/**
 * Returns a value. Throws an InputError if it is given, unless it is finite and above zero; or zero too, with `orZero`.
 */
export function requirePositive<Given extends number | undefined>(name: string, value: Given, orZero = false): Given {
  if (value === undefined || (value < Infinity && (value > 0 || (orZero && value === 0)))) return value;
  throw new InputError(`${name} is ${value}, but must be ${orZero ? "zero or more" : "positive"}`);
}

/** Throws an InputError unless a value is a whole number above zero. */
export function requireCount(name: string, value: number | undefined): asserts value is number {
  if (!(Number.isInteger(value) && (value ?? 0) > 0))
    throw new InputError(`${name} is ${value}, but must be a positive whole number`);
}

/** Returns a value. Throws an InputError unless it lies in a range, whose ends are included. */
export function requireWithin(name: string, value: number, least: number, most: number): number {
  if (value >= least && value <= most) return value;
  throw new InputError(`${name} is ${value}, but must be from ${least} to ${most}`);
}
