import { fromTriplets, type SparseMatrix } from "@fe/linalg";
import { type Inequalities, type InequalityAlgorithm, InputError } from "@fe/model";

/** The inequalities of all terms as one set, on the free unknowns, without those that supports and links decide. */
export interface Conditions {
  readonly rows: SparseMatrix;
  /** Where each one came from. */
  readonly sources: readonly { readonly set: Inequalities; readonly index: number }[];
  readonly algorithm: InequalityAlgorithm;
}

/** A row that supports and links shrink below this share of its length can no longer move. */
const DECIDED = 1e-6;

/** Nothing if there is none. Those that are left out lose their force, since a support carries it. */
export function gatherConditions(sets: readonly Inequalities[], basis: SparseMatrix): Conditions | undefined {
  const sources: Conditions["sources"][number][] = [];
  const triplets = { rowIndices: [] as number[], columnIndices: [] as number[], values: [] as number[] };
  for (const set of sets) {
    for (let index = 0; index < set.gaps.length; index++) {
      const entries = reduceRow(set.rows, index, basis);
      if (entries.size === 0) {
        set.forces[index] = 0;
        continue;
      }
      for (const [column, value] of entries) {
        triplets.rowIndices.push(sources.length);
        triplets.columnIndices.push(column);
        triplets.values.push(value);
      }
      sources.push({ set, index });
    }
  }
  const names = new Set(sets.map(({ algorithm }) => algorithm.name));
  if (names.size > 1) throw new InputError(`one model cannot mix the algorithms ${[...names].join(" and ")}`);
  if (sources.length === 0) return undefined;
  const rows = fromTriplets({ rows: sources.length, columns: basis.columns, ...triplets });
  return { rows, sources, algorithm: sets[0].algorithm };
}

function reduceRow(rows: SparseMatrix, row: number, basis: SparseMatrix): Map<number, number> {
  const entries = new Map<number, number>();
  let before = 0;
  for (let k = rows.rowOffsets[row]; k < rows.rowOffsets[row + 1]; k++) {
    const unknown = rows.columnIndices[k];
    before = Math.max(before, Math.abs(rows.values[k]));
    for (let p = basis.rowOffsets[unknown]; p < basis.rowOffsets[unknown + 1]; p++) {
      const column = basis.columnIndices[p];
      entries.set(column, (entries.get(column) ?? 0) + rows.values[k] * basis.values[p]);
    }
  }
  for (const value of entries.values()) if (Math.abs(value) > DECIDED * before) return entries;
  return new Map();
}
