import type { SparseMatrix, SparsePattern } from "../sparse-matrix.ts";

/**
 * The same matrices on one pattern, which they share, so that sums of them are sums of their values. One that had it
 * already keeps its array of values. They must agree in size, and in whether they are stored as symmetric.
 */
export function onOnePattern(matrices: readonly SparseMatrix[]): SparseMatrix[] {
  const [{ rows, columns, symmetric }] = matrices;
  if (matrices.some((one) => one.rows !== rows || one.columns !== columns || one.symmetric !== symmetric))
    throw new RangeError("The matrices differ in size, or in whether they are stored as symmetric.");
  // Most often the fullest holds the others.
  const fullest = matrices.reduce((best, one) => (one.values.length > best.values.length ? one : best));
  return spreadOn(fullest, matrices) ?? (spreadOn(matrices.reduce(united), matrices) as SparseMatrix[]);
}

/** Undefined if the pattern lacks an entry. */
function spreadOn({ rowOffsets, columnIndices }: SparsePattern, matrices: readonly SparseMatrix[]) {
  const spread: SparseMatrix[] = [];
  for (const matrix of matrices) {
    const { rows, rowOffsets: starts, columnIndices: own, values: entries } = matrix;
    const isThere = own === columnIndices && starts === rowOffsets;
    const values = entries.length === columnIndices.length ? entries : new Float64Array(columnIndices.length);
    for (let row = 0; row < rows && !isThere; row++) {
      for (let k = starts[row], at = rowOffsets[row], end = rowOffsets[row + 1]; k < starts[row + 1]; k++) {
        while (at < end && columnIndices[at] < own[k]) at++;
        if (at === end || columnIndices[at] !== own[k]) return undefined;
        if (values !== entries) values[at] = entries[k];
      }
    }
    spread.push({ ...matrix, rowOffsets, columnIndices, values });
  }
  return spread;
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
  const [first] = matrices;
  const sum = weights[0] === 1 ? first.values.slice() : new Float64Array(first.values.length);
  for (let m = weights[0] === 1 ? 1 : 0; m < matrices.length; m++) {
    const [{ values }, weight] = [matrices[m], weights[m]];
    if (weight !== 0) for (let k = 0; k < sum.length; k++) sum[k] += weight * values[k];
  }
  return sum;
}

/** A copy that stores no zeros. */
export function withoutZeros(matrix: SparseMatrix): SparseMatrix {
  const { rows, rowOffsets: starts, columnIndices: columns, values: entries } = matrix;
  // The pages of these arrays that stay unwritten cost nothing.
  const [rowOffsets, columnIndices] = [new Int32Array(rows + 1), new Int32Array(entries.length)];
  const values = new Float64Array(entries.length);
  let count = 0;
  for (let row = 0; row < rows; row++) {
    for (let k = starts[row], end = starts[row + 1]; k < end; k++) {
      if (entries[k] === 0) continue;
      columnIndices[count] = columns[k];
      values[count++] = entries[k];
    }
    rowOffsets[row + 1] = count;
  }
  return { ...matrix, rowOffsets, columnIndices: columnIndices.subarray(0, count), values: values.subarray(0, count) };
}

export function diagonalOf({ rows, rowOffsets, columnIndices, values }: SparseMatrix): Float64Array {
  const diagonal = new Float64Array(rows);
  for (let row = 0; row < rows; row++)
    for (let k = rowOffsets[row]; k < rowOffsets[row + 1] && columnIndices[k] <= row; k++)
      if (columnIndices[k] === row) diagonal[row] = values[k];
  return diagonal;
}
