import { multiply } from "@fe/linalg";
import { extent } from "@fe/mesh";
import { InputError, requirePositive } from "./errors.ts";
import type { Model } from "./model.ts";
import { createSystem } from "./system.ts";
import type { State } from "./term.ts";

/** Where `checkTangent` looks, and how closely. */
export interface TangentCheckOptions {
  /** The state to check at: a value for every unknown. Zero by default. */
  readonly values?: Float64Array;
  /** States that are committed first, in order, to give the terms a history. */
  readonly history?: readonly Float64Array[];
  /** Default 1. */
  readonly time?: number;
  /** The perturbation of an unknown, as a share of the mesh's extent if it is a length. Default 1e-7. */
  readonly step?: number;
}

/** What `checkTangent` has found. */
export interface TangentCheck {
  /** The largest difference, as a share of the largest entry in the same units. Expect less than 1e-5. */
  readonly error: number;
  /** The entry at which it is, in words. */
  readonly worst: string;
}

/**
 * Compares a model's tangent with central differences of its residual, column by column, so keep the model small.
 * Supports and links play no role. A tangent that is declared symmetric or constant, but is not, fails.
 * Throws an InputError if a state does not fit the model.
 */
export function checkTangent(model: Model, options: TangentCheckOptions = {}): TangentCheck {
  const { count, fields, fieldOf, describe } = model.unknowns;
  const { values = new Float64Array(count), history = [], time = 1, step = 1e-7 } = options;
  requirePositive("step", step);
  const misfit = [values, ...history].find(({ length }) => length !== count);
  if (misfit) throw new InputError(`a state has ${misfit.length} values, but the model has ${count} unknowns`);
  const system = createSystem(model);
  let previous: Float64Array = new Float64Array(count);
  const stateOf = (trial: Float64Array): State => ({ values: trial, previous, time, timeStep: 1, loadFactor: 1 });
  const residualAt = (trial: Float64Array) => {
    system.update(stateOf(trial));
    return system.residual(stateOf(trial)).values;
  };

  residualAt(previous);
  system.tangent(stateOf(previous));
  for (const past of history) {
    residualAt(past);
    system.commit(stateOf(past));
    previous = past;
  }
  // Statuses may take a few looks at a state to settle on it.
  for (let look = 0; look < 5 && !system.update(stateOf(values)); look++);
  residualAt(values);
  const tangent = system.tangent(stateOf(values));

  const blocks = Array.from({ length: fields.length ** 2 }, () => ({ largest: 0, miss: 0, worst: "" }));
  const unitOf = (unknown: number) =>
    fields[fieldOf[unknown]].isLength ? fields.findIndex(({ isLength }) => isLength) : fieldOf[unknown];
  const size = extent(model.mesh) || 1;
  for (let column = 0; column < count; column++) {
    const h = fields[fieldOf[column]].isLength ? step * size : step;
    const along = (length: number) => new Float64Array(count).fill(length, column, column + 1);
    const [ahead, behind] = [h, -h].map((length) => residualAt(values.with(column, values[column] + length)));
    multiply(tangent, along(1)).forEach((claimed, row) => {
      const measured = (ahead[row] - behind[row]) / (2 * h);
      const miss = Math.abs(claimed - measured);
      const block = blocks[unitOf(row) * fields.length + unitOf(column)];
      block.largest = Math.max(block.largest, Math.abs(claimed), Math.abs(measured));
      if (miss <= block.miss || Number.isNaN(block.miss)) return;
      block.miss = miss;
      block.worst = `d(${describe(row)}) / d(${describe(column)}) is ${claimed}, but differences give ${measured}`;
    });
  }

  // A block that should vanish holds only noise, which is judged against the two diagonal blocks beside it.
  const diagonal = (f: number) => blocks[f * fields.length + f].largest;
  const checks = blocks.map(({ largest, miss, worst }, b) => {
    const beside = Math.sqrt(diagonal(Math.floor(b / fields.length)) * diagonal(b % fields.length));
    return { error: miss === 0 ? 0 : miss / Math.max(largest, 1e-3 * beside), worst };
  });
  return checks.reduce((a, b) => (b.error > a.error || Number.isNaN(b.error) ? b : a));
}
