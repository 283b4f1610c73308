import type { SparseMatrix } from "../sparse-matrix.ts";
import { checkLength, checkShape } from "./check.ts";
import { accumulate, groupByKey } from "./offsets.ts";

/** A matrix as a list of entries in any order, with indices from 0. */
export interface Triplets {
  readonly rows: number;
  readonly columns: number;
  readonly rowIndices: ArrayLike<number>;
  readonly columnIndices: ArrayLike<number>;
  readonly values: ArrayLike<number>;
  /** Each entry off the diagonal then stands for its mirror image too: give either of them, not both. */
  readonly symmetric?: boolean;
}

/** Compresses a list of entries. Repeated entries are summed, and zeros stay in the pattern. */
export function fromTriplets(triplets: Triplets): SparseMatrix {
  const { rows, columns, symmetric = false } = triplets;
  const count = triplets.values.length;
  checkShape(rows, columns, symmetric);
  checkLength("rowIndices", triplets.rowIndices, count);
  checkLength("columnIndices", triplets.columnIndices, count);
  const rowOf = new Int32Array(count);
  const columnOf = new Int32Array(count);
  for (let entry = 0; entry < count; entry++) {
    const row = triplets.rowIndices[entry];
    const column = triplets.columnIndices[entry];
    if (row !== row >>> 0 || column !== column >>> 0 || row >= rows || column >= columns) {
      throw new RangeError(`Entry (${row}, ${column}) lies outside the ${rows} × ${columns} matrix.`);
    }
    rowOf[entry] = symmetric ? Math.min(row, column) : row;
    columnOf[entry] = symmetric ? Math.max(row, column) : column;
  }

  // Taken column by column, the entries reach each row in order, and repeats follow one another.
  const byColumn = groupByKey(columnOf, columns).items;
  const rowOffsets = new Int32Array(rows + 1);
  const lastColumn = new Int32Array(rows).fill(-1);
  for (const entry of byColumn) {
    if (lastColumn[rowOf[entry]] !== columnOf[entry]) rowOffsets[rowOf[entry] + 1]++;
    lastColumn[rowOf[entry]] = columnOf[entry];
  }
  accumulate(rowOffsets);
  const ends = rowOffsets.slice();
  const columnIndices = new Int32Array(rowOffsets[rows]);
  const values = new Float64Array(rowOffsets[rows]);
  for (const entry of byColumn) {
    const row = rowOf[entry];
    const repeated = ends[row] > rowOffsets[row] && columnIndices[ends[row] - 1] === columnOf[entry];
    if (!repeated) columnIndices[ends[row]++] = columnOf[entry];
    values[ends[row] - 1] += triplets.values[entry];
  }
  return { rows, columns, rowOffsets, columnIndices, values, symmetric };
}
