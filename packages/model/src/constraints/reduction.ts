import type { SparseMatrix } from "@fe/linalg";
import { extent } from "@fe/mesh";
import { InputError, locateErrors } from "../errors.ts";
import type { Model } from "../model.ts";
import type { Constraint, State } from "../term.ts";
import { addScaled, largestMagnitude } from "../vector.ts";
import { CANCELLED, type EliminatedRow, eliminate, toConstraintWeights } from "./eliminate.ts";

/**
 * Supports and links, eliminated: every increment that keeps them is `basis` times an increment of the free unknowns.
 */
export interface Reduction {
  /** The unknowns that stay, in order. */
  readonly free: Int32Array;
  /** All unknowns by free unknowns. */
  readonly basis: SparseMatrix;
  /** The increment that makes a state meet every constraint. Throws an InputError if they contradict one another. */
  lift(state: State): Float64Array;
  /** Σ coefficient · unknown, by the columns of `basis`. It is empty if supports and links leave next to nothing. */
  reduce(unknowns: ArrayLike<number>, coefficients: ArrayLike<number>): Map<number, number>;
  /** What the supports exert on each unknown, given the residual at equilibrium. */
  reactions(residual: Float64Array): Float64Array;
}

const PRECEDENCE = { support: 0, link: 1, tie: 2, weak: 3 };

/** `sources` gives the name of the term behind each constraint. */
export function createReduction(model: Model, sources: ReadonlyMap<Constraint, string>): Reduction {
  const { unknowns } = model;
  const size = extent(model.mesh) || 1;
  const magnitude = (unknown: number) => (unknowns.fields[unknowns.fieldOf[unknown]].isLength ? size : 1);
  const ordered = [...sources.keys()].sort((a, b) => PRECEDENCE[a.kind] - PRECEDENCE[b.kind]);
  const rows = eliminate(ordered, magnitude);
  const scales = ordered.map((c) =>
    c.unknowns.reduce((sum, u, i) => sum + Math.abs(c.coefficients[i]) * magnitude(u), 0),
  );
  const sourceOf = (k: number) => sources.get(ordered[k]) ?? "";

  function contradiction(k: number, excess: number, { time }: State): InputError {
    const weights = new Float64Array(rows.length);
    weights[k] = 1;
    toConstraintWeights(rows, weights);
    const rivals = new Set(rows.flatMap((_, j) => (j < k && Math.abs(weights[j]) > CANCELLED ? [sourceOf(j)] : [])));
    const what = ordered[k].unknowns.slice(0, 3).map(unknowns.describe).join(", ");
    const against = [...rivals].join(" and ") || "itself";
    const amount = Math.abs(excess).toPrecision(3);
    return new InputError(`${sourceOf(k)}: it contradicts ${against} on ${what}, by ${amount} at time ${time}`);
  }

  function rightSides(state: State): Float64Array {
    const sides = new Float64Array(rows.length);
    // The largest prescribed value, as a share of its unknowns' magnitude, sets the scale of a disagreement.
    let strain = 1e-8;
    ordered.forEach(({ value }, k) => {
      if (value) sides[k] = state.loadFactor * locateErrors(sourceOf(k), () => value(state.time));
      if (scales[k] > 0) strain = Math.max(strain, Math.abs(sides[k]) / scales[k]);
    });
    rows.forEach(({ earlier, divisor, pivot, constraint }, k) => {
      for (const [j, multiple] of earlier) sides[k] -= multiple * sides[j];
      sides[k] /= divisor;
      if (pivot < 0 && constraint.kind !== "weak" && Math.abs(sides[k]) > CANCELLED * strain * scales[k]) {
        throw contradiction(k, sides[k], state);
      }
    });
    return sides;
  }

  function lift(state: State): Float64Array {
    const sides = rightSides(state);
    const target = state.values.slice();
    for (let k = rows.length - 1; k >= 0; k--) {
      const { pivot, others } = rows[k];
      if (pivot < 0) continue;
      target[pivot] = sides[k];
      for (const term of others) target[pivot] -= term[1] * target[term[0]];
    }
    if (state.fading) addScaled(target, -state.fading.share, state.fading.lift);
    // What is lacking only by round-off is not lacking, so that callers can tell a step that moves no support.
    const noise = 1e-14 * largestMagnitude(target);
    const lacking = new Float64Array(target.length);
    for (const { pivot } of rows)
      if (pivot >= 0 && Math.abs(target[pivot] - state.values[pivot]) > noise)
        lacking[pivot] = target[pivot] - state.values[pivot];
    return lacking;
  }

  function reactions(residual: Float64Array): Float64Array {
    // At equilibrium the residual is a combination of the rows, whose weights follow by forward substitution.
    const rest = residual.slice();
    const weights = new Float64Array(rows.length);
    rows.forEach(({ pivot, others }, k) => {
      if (pivot >= 0) weights[k] = rest[pivot];
      for (const [unknown, coefficient] of others) rest[unknown] -= weights[k] * coefficient;
    });
    toConstraintWeights(rows, weights);
    const forces = new Float64Array(unknowns.count);
    ordered.forEach(({ kind, unknowns: held, coefficients }, k) => {
      if (kind === "support")
        for (const [i, unknown] of held.entries()) forces[unknown] += weights[k] * coefficients[i];
    });
    return forces;
  }

  const { free, basis } = basisOf(unknowns.count, rows);
  return { free, basis, lift, reduce: (some, coefficients) => reduceRow(basis, some, coefficients), reactions };
}

function reduceRow(
  basis: SparseMatrix,
  unknowns: ArrayLike<number>,
  coefficients: ArrayLike<number>,
): Map<number, number> {
  const entries = new Map<number, number>();
  for (let k = 0; k < unknowns.length; k++) {
    for (let p = basis.rowOffsets[unknowns[k]]; p < basis.rowOffsets[unknowns[k] + 1]; p++) {
      const column = basis.columnIndices[p];
      entries.set(column, (entries.get(column) ?? 0) + coefficients[k] * basis.values[p]);
    }
  }
  const least = CANCELLED * largestMagnitude(coefficients);
  for (const value of entries.values()) if (Math.abs(value) > least) return entries;
  return new Map();
}

/** Back substitution writes each pivot in free unknowns alone. */
function basisOf(count: number, rows: readonly EliminatedRow[]): Pick<Reduction, "free" | "basis"> {
  const dependents = new Map<number, Map<number, number>>();
  for (const { pivot, others } of rows.toReversed()) {
    if (pivot < 0) continue;
    const sum = new Map<number, number>();
    for (const [other, coefficient] of others) {
      for (const [unknown, weight] of dependents.get(other) ?? [[other, 1]]) {
        sum.set(unknown, (sum.get(unknown) ?? 0) - coefficient * weight);
      }
    }
    dependents.set(pivot, sum);
  }

  const free: number[] = [];
  const columnOf = new Int32Array(count);
  for (let unknown = 0; unknown < count; unknown++)
    columnOf[unknown] = dependents.has(unknown) ? -1 : free.push(unknown) - 1;
  const rowOffsets = new Int32Array(count + 1);
  const columns: number[] = [];
  const values: number[] = [];
  for (let unknown = 0; unknown < count; unknown++) {
    const sum = columnOf[unknown] < 0 ? dependents.get(unknown) : undefined;
    if (!sum) {
      columns.push(columnOf[unknown]);
      values.push(1);
    } else if (sum.size > 0) {
      for (const [other, weight] of [...sum].sort(([a], [b]) => a - b)) {
        columns.push(columnOf[other]);
        values.push(weight);
      }
    }
    rowOffsets[unknown + 1] = columns.length;
  }
  const entries = { rowOffsets, columnIndices: Int32Array.from(columns), values: Float64Array.from(values) };
  return { free: Int32Array.from(free), basis: { rows: count, columns: free.length, symmetric: false, ...entries } };
}
