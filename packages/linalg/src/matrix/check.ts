import type { SparsePattern } from "../sparse-matrix.ts";

/** Throws a RangeError that names the first way in which a pattern breaks the rules of `SparsePattern`. */
export function checkPattern({ rows, columns, rowOffsets, columnIndices, symmetric }: SparsePattern): void {
  checkShape(rows, columns, symmetric);
  checkLength("rowOffsets", rowOffsets, rows + 1);
  if (rowOffsets[0] !== 0) throw new RangeError(`rowOffsets must start at 0, not at ${rowOffsets[0]}.`);
  checkLength("columnIndices", columnIndices, rowOffsets[rows]);
  for (let row = 0; row < rows; row++) {
    const end = rowOffsets[row + 1];
    if (end < rowOffsets[row] || end > columnIndices.length) {
      throw new RangeError(`rowOffsets must not decrease, but does after row ${row}.`);
    }
    for (let entry = rowOffsets[row], previous = -1; entry < end; entry++) {
      const column = columnIndices[entry];
      if (column < 0 || column >= columns) {
        throw new RangeError(`Entry (${row}, ${column}) lies outside the ${rows} × ${columns} matrix.`);
      }
      if (column <= previous) throw new RangeError(`The columns of row ${row} must be strictly increasing.`);
      if (symmetric && column < row) {
        throw new RangeError(`A symmetric matrix stores no entry below its diagonal, but has (${row}, ${column}).`);
      }
      previous = column;
    }
  }
}

export function checkSquarePattern(pattern: SparsePattern): void {
  checkPattern(pattern);
  if (pattern.rows !== pattern.columns) {
    throw new RangeError(`The matrix must be square, but is ${pattern.rows} × ${pattern.columns}.`);
  }
}

export function checkShape(rows: number, columns: number, symmetric: boolean): void {
  if (rows !== (rows | 0) || columns !== (columns | 0) || rows < 0 || columns < 0) {
    throw new RangeError(`A matrix cannot have ${rows} rows and ${columns} columns.`);
  }
  if (symmetric && rows !== columns) throw new RangeError(`A symmetric matrix cannot be ${rows} × ${columns}.`);
}

export function checkLength(name: string, array: ArrayLike<number>, expected: number): void {
  if (array.length !== expected) throw new RangeError(`${name} must have ${expected} entries, not ${array.length}.`);
}
