import type { SparseMatrix, SparsePattern } from "@fe/linalg";
import { findColumn } from "../assembly/pattern.ts";

/**
 * Returns what turns a matrix K over all unknowns into Tᵀ K T over the free ones, for the basis T.
 * The result keeps its `columnIndices` while K keeps its own, and its values are overwritten by the next call.
 */
export function matrixProjector(basis: SparseMatrix): (matrix: SparseMatrix) => SparseMatrix {
  let source: Int32Array | undefined;
  let target: SparseMatrix | undefined;
  return (matrix) => {
    if (!target || matrix.columnIndices !== source) {
      const pattern = projectPattern(matrix, basis);
      target = { ...pattern, values: new Float64Array(pattern.columnIndices.length) };
      source = matrix.columnIndices;
    }
    const { rowOffsets, columnIndices, values } = target;
    values.fill(0);
    let at = -1;
    forEachProduct(matrix, basis, (row, column, value) => {
      const end = rowOffsets[row + 1];
      const follows = ++at >= rowOffsets[row] && at < end && columnIndices[at] === column;
      if (!follows) at = findColumn(columnIndices, rowOffsets[row], end, column);
      values[at] += value;
    });
    return { ...target };
  };
}

/** Visits every product T[i, row] · K[i, j] · T[j, column] that the result stores. */
function forEachProduct(
  matrix: SparseMatrix,
  basis: SparseMatrix,
  visit: (row: number, column: number, value: number) => void,
) {
  const { rowOffsets, columnIndices, values, symmetric } = matrix;
  const { rowOffsets: starts, columnIndices: frees, values: weights } = basis;
  for (let i = 0; i < matrix.rows; i++) {
    for (let p = starts[i]; p < starts[i + 1]; p++) {
      const row = frees[p];
      for (let k = rowOffsets[i]; k < rowOffsets[i + 1]; k++) {
        const j = columnIndices[k];
        for (let q = starts[j]; q < starts[j + 1]; q++) {
          const column = frees[q];
          const value = weights[p] * values[k] * weights[q];
          if (!symmetric || row <= column) visit(row, column, value);
          // A stored entry off the diagonal stands for its mirror image too.
          if (symmetric && i !== j && column <= row) visit(column, row, value);
        }
      }
    }
  }
}

function projectPattern(matrix: SparseMatrix, basis: SparseMatrix): SparsePattern {
  const size = basis.columns;
  const starts = new Int32Array(size + 1);
  forEachProduct(matrix, basis, (row) => starts[row + 1]++);
  for (let row = 0; row < size; row++) starts[row + 1] += starts[row];
  const columns = new Int32Array(starts[size]);
  const next = starts.slice(0, size);
  const unsorted = new Uint8Array(size);
  forEachProduct(matrix, basis, (row, column) => {
    if (next[row] > starts[row] && columns[next[row] - 1] > column) unsorted[row] = 1;
    columns[next[row]++] = column;
  });

  const rowOffsets = new Int32Array(size + 1);
  let end = 0;
  for (let row = 0; row < size; row++) {
    if (unsorted[row]) columns.subarray(starts[row], starts[row + 1]).sort();
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      if (end === rowOffsets[row] || columns[end - 1] !== columns[k]) columns[end++] = columns[k];
    }
    rowOffsets[row + 1] = end;
  }
  const columnIndices = end < columns.length ? columns.slice(0, end) : columns;
  return { rows: size, columns: size, rowOffsets, columnIndices, symmetric: matrix.symmetric };
}
