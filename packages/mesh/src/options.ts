import { MeshError, suggestion } from "./error.ts";

/** x, y and z. */
export type Point = [number, number, number];

/** Checks the options of one call, which may come from JSON. Errors name the function and the option. */
export class OptionChecker {
  /** Refuses keys that are not `known`, since a misspelt option would otherwise fall back to its default unseen. */
  constructor(
    private readonly caller: string,
    options: object,
    known: readonly string[],
  ) {
    if (typeof options !== "object" || options === null || Array.isArray(options)) {
      throw this.error(`expected options such as { ${known.join(", ")} }, not ${show(options)}.`);
    }
    for (const key of Object.keys(options)) {
      if (!known.includes(key)) throw this.error(`there is no option "${key}". ${suggestion(key, known)}`);
    }
  }

  error(cause: string): MeshError {
    return new MeshError(`${this.caller}: ${cause}`);
  }

  /** The error for an option that is not what it `must` be. */
  invalid(option: string, must: string, value: unknown): MeshError {
    return this.error(`"${option}" must be ${must}, ${value === undefined ? "but is missing" : `not ${show(value)}`}.`);
  }

  name(value: string): string {
    if (typeof value === "string" && value !== "") return value;
    throw this.invalid("name", "a group's name", value);
  }

  /** Between `fewest` and `most` finite numbers. */
  numbers(option: string, value: readonly number[], fewest: number, most = fewest): readonly number[] {
    if (Array.isArray(value) && value.length >= fewest && value.length <= most && value.every(Number.isFinite)) {
      return value;
    }
    throw this.invalid(option, `a list of ${fewest === most ? most : `${fewest} to ${most}`} finite numbers`, value);
  }

  /** One to three coordinates, filled up with zeros. */
  point(option: string, value: readonly number[]): Point {
    const [x, y = 0, z = 0] = this.numbers(option, value, 1, 3);
    return [x, y, z];
  }

  /** A vector, scaled to unit length. */
  direction(option: string, value: readonly number[]): Point {
    const [x, y, z] = this.point(option, value);
    const length = Math.hypot(x, y, z);
    if (length === 0) throw this.invalid(option, "a vector with a length", value);
    return [x / length, y / length, z / length];
  }

  /** A positive number for each of `count` directions. A single number stands for all. */
  perDirection(option: string, value: number | readonly number[], count: number, kind: "integer" | "number"): number[] {
    const values: number[] = Array.isArray(value) ? value : new Array(count).fill(value);
    const isOfKind = kind === "integer" ? Number.isInteger : Number.isFinite;
    if (values.length === count && values.every((entry) => isOfKind(entry) && entry > 0)) return values;
    throw this.invalid(option, `a positive ${kind}${count > 1 ? `, or a list of ${count}` : ""}`, value);
  }
}

/** JSON, but for NaN and the infinities, which it would print as null. */
function show(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(show).join(", ")}]`;
  return typeof value === "string" || typeof value === "object" ? JSON.stringify(value) : String(value);
}
