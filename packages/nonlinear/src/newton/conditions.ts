import { fromTriplets, type SparseMatrix } from "@fe/linalg";
import { type Inequalities, type InequalityAlgorithm, InputError } from "@fe/model";
import type { Reduction } from "@fe/model/internal";

/** The inequalities of all terms as one set, on the free unknowns, without those that supports and links decide. */
export interface Conditions {
  readonly rows: SparseMatrix;
  readonly effects: SparseMatrix;
  /** Where each one came from. */
  readonly sources: readonly { readonly set: Inequalities; readonly index: number }[];
  readonly algorithm: InequalityAlgorithm;
  /** Whether some effects of the forces wait for the next iteration. */
  readonly lagging?: boolean;
}

/** Nothing if there is none. Those that are left out lose their force, since a support carries it. */
export function gatherConditions(sets: readonly Inequalities[], { reduce, basis }: Reduction): Conditions | undefined {
  const particular = sets.filter(({ indifferent }) => !indifferent);
  const names = new Set(particular.map(({ algorithm }) => algorithm.name));
  if (names.size > 1) throw new InputError(`one model cannot mix the algorithms ${[...names].join(" and ")}`);
  const reduced = ({ rowOffsets, columnIndices, values }: SparseMatrix, row: number) => {
    const [from, to] = [rowOffsets[row], rowOffsets[row + 1]];
    return reduce(columnIndices.subarray(from, to), values.subarray(from, to));
  };

  const sources = sets
    .flatMap((set) => Array.from(set.gaps, (_, index) => ({ set, index, row: reduced(set.rows, index) })))
    .filter(({ set, index, row }) => {
      if (row.size > 0 || set.softness) return true;
      set.forces[index] = 0;
      return false;
    });
  if (sources.length === 0) return undefined;
  const { algorithm } = particular[0] ?? sets[0];
  const rows = matrixOf(
    sources.map(({ row }) => row),
    basis.columns,
  );
  const coupled = sets.some(({ effects }) => effects);
  if (algorithm.symmetric || !coupled) return { rows, effects: rows, sources, algorithm, lagging: coupled };
  const effects = sources.map(({ set, index, row }) => (set.effects ? reduced(set.effects, index) : row));
  return { rows, effects: matrixOf(effects, basis.columns), sources, algorithm };
}

function matrixOf(rows: readonly ReadonlyMap<number, number>[], columns: number): SparseMatrix {
  const triplets = { rowIndices: [] as number[], columnIndices: [] as number[], values: [] as number[] };
  for (const [row, entries] of rows.entries()) {
    for (const [column, value] of entries) {
      triplets.rowIndices.push(row);
      triplets.columnIndices.push(column);
      triplets.values.push(value);
    }
  }
  return fromTriplets({ rows: rows.length, columns, ...triplets });
}

/** How far each gap opens under a unit force, if only the unknowns that it touches give way. */
export function localCompliances({ rows, sources }: Conditions, stiffness: Float64Array): Float64Array {
  const { rowOffsets, columnIndices, values } = rows;
  return Float64Array.from(sources, ({ set }, row) => {
    let sum = set.softness ?? 0;
    for (let k = rowOffsets[row]; k < rowOffsets[row + 1]; k++) sum += values[k] ** 2 / stiffness[columnIndices[k]];
    return sum;
  });
}
