// An entry point of its own, so that programs without dense work never load ml-matrix.

import { type AbstractMatrix, Matrix } from "ml-matrix";
import { checkLength, checkPattern } from "./matrix/check.ts";
import { fromTriplets } from "./matrix/triplets.ts";
import type { SparseMatrix } from "./sparse-matrix.ts";

/** A dense copy. A symmetric matrix gets both of its triangles. */
export function toMlMatrix(matrix: SparseMatrix): Matrix {
  const { rows, columns, rowOffsets, columnIndices, values, symmetric } = matrix;
  checkPattern(matrix);
  checkLength("values", values, columnIndices.length);
  const dense = new Matrix(rows, columns);
  for (let row = 0; row < rows; row++) {
    for (let entry = rowOffsets[row]; entry < rowOffsets[row + 1]; entry++) {
      dense.set(row, columnIndices[entry], values[entry]);
      if (symmetric) dense.set(columnIndices[entry], row, values[entry]);
    }
  }
  return dense;
}

/** The nonzero entries of a dense matrix. With `symmetric`, it must be square, and only its upper triangle is read. */
export function fromMlMatrix(dense: AbstractMatrix, { symmetric = false }: { symmetric?: boolean } = {}): SparseMatrix {
  const { rows, columns } = dense;
  const rowIndices: number[] = [];
  const columnIndices: number[] = [];
  const values: number[] = [];
  for (let row = 0; row < rows; row++) {
    for (let column = symmetric ? row : 0; column < columns; column++) {
      const value = dense.get(row, column);
      if (value === 0) continue;
      rowIndices.push(row);
      columnIndices.push(column);
      values.push(value);
    }
  }
  return fromTriplets({ rows, columns, rowIndices, columnIndices, values, symmetric });
}
