import type { SparseMatrix } from "../sparse-matrix.ts";
import { accumulate } from "./offsets.ts";

/** Returns Aᵀ in new arrays. A symmetric matrix is returned as it is. */
export function transpose(matrix: SparseMatrix): SparseMatrix {
  if (matrix.symmetric) return matrix;
  const { rows, columns } = matrix;
  const count = matrix.rowOffsets[rows];
  const rowOffsets = new Int32Array(columns + 1);
  for (let entry = 0; entry < count; entry++) rowOffsets[matrix.columnIndices[entry] + 1]++;
  accumulate(rowOffsets);
  const next = rowOffsets.slice();
  const columnIndices = new Int32Array(count);
  const values = new Float64Array(count);
  for (let row = 0; row < rows; row++) {
    for (let entry = matrix.rowOffsets[row]; entry < matrix.rowOffsets[row + 1]; entry++) {
      const target = next[matrix.columnIndices[entry]]++;
      columnIndices[target] = row;
      values[target] = matrix.values[entry];
    }
  }
  return { rows: columns, columns: rows, rowOffsets, columnIndices, values, symmetric: false };
}
