import type { Constraint } from "../term.ts";

/**
 * A coefficient that shrinks below this share of its row's largest has cancelled. Mesh files often hold seven digits,
 * so a normal that repeats an axis to that accuracy must count as repeating it, and not lock a second direction.
 */
export const CANCELLED = 1e-6;

/**
 * A pivot may be this much smaller than its row's largest coefficient, so that the first unknown named is preferred.
 */
const PIVOT_THRESHOLD = 0.25;

/** A constraint with the pivots of earlier rows taken out: constraint = divisor · row + Σ multiple · earlier row. */
export interface EliminatedRow {
  readonly constraint: Constraint;
  /** The unknown that this row solves for, or −1 if the earlier rows imply its left side. */
  readonly pivot: number;
  readonly divisor: number;
  /** The row reads pivot + Σ coefficient · other = value. The others are free, or pivots of later rows. */
  readonly others: ReadonlyMap<number, number>;
  /** The multiple of each earlier row. */
  readonly earlier: ReadonlyMap<number, number>;
}

/**
 * Sparse Gaussian elimination of constraints, in the order given.
 * `magnitude` gives an unknown's typical size, so that coefficients of different fields compare whatever the units.
 */
export function eliminate(constraints: readonly Constraint[], magnitude: (unknown: number) => number): EliminatedRow[] {
  const rows: EliminatedRow[] = [];
  const rowOfPivot = new Map<number, number>();

  for (const constraint of constraints) {
    const others = new Map<number, number>();
    const placer = constraint.kind === "tie" && rows[rowOfPivot.get(constraint.unknowns[0]) ?? -1];
    if (placer && placer.constraint.kind !== "link") {
      rows.push({ constraint, pivot: -1, divisor: 1, others, earlier: new Map() });
      continue;
    }
    let scale = 0;
    const accumulate = (unknown: number, coefficient: number) => {
      others.set(unknown, (others.get(unknown) ?? 0) + coefficient);
      scale = Math.max(scale, Math.abs(coefficient) * magnitude(unknown));
    };
    for (const [i, unknown] of constraint.unknowns.entries()) accumulate(unknown, constraint.coefficients[i]);

    const earlier = new Map<number, number>();
    for (let k = earliestRow(others, rowOfPivot); k < Infinity; k = earliestRow(others, rowOfPivot)) {
      const multiple = others.get(rows[k].pivot) ?? 0;
      others.delete(rows[k].pivot);
      earlier.set(k, multiple);
      for (const [unknown, coefficient] of rows[k].others) accumulate(unknown, -multiple * coefficient);
    }

    const sizes = Array.from(others, ([unknown, c]) => ({ unknown, size: Math.abs(c) * magnitude(unknown) }));
    const largest = sizes.reduce((most, { size }) => Math.max(most, size), 0);
    const choice = largest > CANCELLED * scale && sizes.find(({ size }) => size >= PIVOT_THRESHOLD * largest);
    if (!choice) {
      rows.push({ constraint, pivot: -1, divisor: 1, others: new Map(), earlier });
      continue;
    }
    const divisor = others.get(choice.unknown) ?? 1;
    for (const { unknown, size } of sizes) {
      if (unknown === choice.unknown || size <= 1e-14 * scale) others.delete(unknown);
      else others.set(unknown, (others.get(unknown) ?? 0) / divisor);
    }
    rowOfPivot.set(choice.unknown, rows.length);
    rows.push({ constraint, pivot: choice.unknown, divisor, others, earlier });
  }
  return rows;
}

/** Taking out the earliest pivot first brings in only later ones, so each is taken out once. */
function earliestRow(entries: ReadonlyMap<number, number>, rowOfPivot: ReadonlyMap<number, number>): number {
  let earliest = Infinity;
  for (const unknown of entries.keys()) earliest = Math.min(earliest, rowOfPivot.get(unknown) ?? Infinity);
  return earliest;
}

/**
 * Writes a combination of eliminated rows as one of the constraints themselves.
 * `weights` holds each row's weight on entry, and its constraint's on return.
 */
export function toConstraintWeights(rows: readonly EliminatedRow[], weights: Float64Array): void {
  for (let k = rows.length - 1; k >= 0; k--) {
    if (weights[k] === 0) continue;
    weights[k] /= rows[k].divisor;
    for (const [j, multiple] of rows[k].earlier) weights[j] -= multiple * weights[k];
  }
}
