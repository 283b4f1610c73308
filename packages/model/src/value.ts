import { InputError } from "./errors.ts";

/** A point of the undeformed model, at a time. */
export interface Place {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly t: number;
}

/** A number that is the same everywhere and always, or a function of place and time. */
export type Value = number | ((place: Place) => number);

/** The value at a place. Throws an InputError if it is not finite there. */
export function valueAt(value: Value, place: Place): number {
  const result = typeof value === "number" ? value : value(place);
  if (!Number.isFinite(result)) {
    const { x, y, z, t } = place;
    throw new InputError(`a value is ${result} at x = ${x}, y = ${y}, z = ${z}, t = ${t}`);
  }
  return result;
}

/** The place of a node, from a mesh's coordinates. */
export function nodePlace(coordinates: Float64Array, node: number, t: number): Place {
  return { x: coordinates[3 * node], y: coordinates[3 * node + 1], z: coordinates[3 * node + 2], t };
}
