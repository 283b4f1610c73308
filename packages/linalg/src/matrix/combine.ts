import type { SparseMatrix } from "../sparse-matrix.ts";

/**
 * The same matrices on one pattern, which they share. One that had it already keeps its array of values. They must agree in size, and in whether they are stored as symmetric.
 * Sums of them are then sums of their values.
 */
export function onOnePattern(matrices: readonly SparseMatrix[]): SparseMatrix[] {
  const [{ rows, columns, symmetric }] = matrices;
  if (matrices.some((one) => one.rows !== rows || one.columns !== columns || one.symmetric !== symmetric))
    throw new RangeError("The matrices differ in size, or in whether they are stored as symmetric.");
  const { rowOffsets, columnIndices } = matrices.reduce(united);
  return matrices.map((matrix) => {
    if (matrix.values.length === columnIndices.length) return { ...matrix, rowOffsets, columnIndices };
    const values = new Float64Array(columnIndices.length);
    for (let row = 0; row < rows; row++) {
      for (let k = matrix.rowOffsets[row], at = rowOffsets[row]; k < matrix.rowOffsets[row + 1]; k++) {
        while (columnIndices[at] < matrix.columnIndices[k]) at++;
        values[at] = matrix.values[k];
      }
    }
    return { rows, columns, symmetric, rowOffsets, columnIndices, values };
  });
}

/** Only its pattern counts. */
function united(first: SparseMatrix, second: SparseMatrix): SparseMatrix {
  const [ours, theirs] = [first.columnIndices, second.columnIndices];
  const [rowOffsets, columns] = [first.rows + 1, ours.length + theirs.length].map((length) => new Int32Array(length));
  let count = 0;
  for (let row = 0; row < first.rows; row++) {
    let j = second.rowOffsets[row];
    const end = second.rowOffsets[row + 1];
    for (let i = first.rowOffsets[row]; i < first.rowOffsets[row + 1]; i++) {
      for (; j < end && theirs[j] <= ours[i]; j++) if (theirs[j] < ours[i]) columns[count++] = theirs[j];
      columns[count++] = ours[i];
    }
    while (j < end) columns[count++] = theirs[j++];
    rowOffsets[row + 1] = count;
  }
  return { ...first, rowOffsets, columnIndices: columns.slice(0, count) };
}

/** The values of Σ weight · matrix, for matrices that share a pattern. */
export function combinedValues(matrices: readonly SparseMatrix[], weights: readonly number[]): Float64Array {
  const sum = new Float64Array(matrices[0].values.length);
  matrices.forEach(({ values }, m) => {
    for (let k = 0, weight = weights[m]; weight !== 0 && k < sum.length; k++) sum[k] += weight * values[k];
  });
  return sum;
}

/** A copy that stores no zeros. */
export function withoutZeros(matrix: SparseMatrix): SparseMatrix {
  const [rowOffsets, columnIndices] = [matrix.rows + 1, matrix.values.length].map((length) => new Int32Array(length));
  const values = new Float64Array(matrix.values.length);
  let count = 0;
  for (let row = 0; row < matrix.rows; row++) {
    for (let k = matrix.rowOffsets[row]; k < matrix.rowOffsets[row + 1]; k++) {
      if (matrix.values[k] === 0) continue;
      columnIndices[count] = matrix.columnIndices[k];
      values[count++] = matrix.values[k];
    }
    rowOffsets[row + 1] = count;
  }
  return { ...matrix, rowOffsets, columnIndices: columnIndices.slice(0, count), values: values.slice(0, count) };
}

export function diagonalOf({ rows, rowOffsets, columnIndices, values }: SparseMatrix): Float64Array {
  const diagonal = new Float64Array(rows);
  for (let row = 0; row < rows; row++)
    for (let k = rowOffsets[row]; k < rowOffsets[row + 1] && columnIndices[k] <= row; k++)
      if (columnIndices[k] === row) diagonal[row] = values[k];
  return diagonal;
}
