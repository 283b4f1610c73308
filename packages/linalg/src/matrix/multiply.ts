import type { SparseMatrix } from "../sparse-matrix.ts";
import { checkLength } from "./check.ts";

/** Returns A x. `x` has one entry for each column; `out` has one for each row, is overwritten, and is not `x`. */
export function multiply(matrix: SparseMatrix, x: Float64Array, out?: Float64Array): Float64Array {
  const { rows, rowOffsets, columnIndices, values } = matrix;
  const result = prepare(x, matrix.columns, out, rows);
  if (matrix.symmetric) return multiplySymmetric(matrix, x, result);
  for (let row = 0; row < rows; row++) {
    // Two sums, so that each addition need not wait for the one before.
    let even = 0;
    let odd = 0;
    let entry = rowOffsets[row];
    const last = rowOffsets[row + 1] - 1;
    for (; entry < last; entry += 2) {
      even += values[entry] * x[columnIndices[entry]];
      odd += values[entry + 1] * x[columnIndices[entry + 1]];
    }
    result[row] = entry === last ? even + odd + values[last] * x[columnIndices[last]] : even + odd;
  }
  return result;
}

/** Returns Aᵀ x. `x` has one entry for each row; `out` has one for each column, is overwritten, and is not `x`. */
export function multiplyTransposed(matrix: SparseMatrix, x: Float64Array, out?: Float64Array): Float64Array {
  const { rows, rowOffsets, columnIndices, values } = matrix;
  const result = prepare(x, rows, out, matrix.columns);
  if (matrix.symmetric) return multiplySymmetric(matrix, x, result);
  for (let row = 0; row < rows; row++) {
    const factor = x[row];
    for (let entry = rowOffsets[row], end = rowOffsets[row + 1]; entry < end; entry++) {
      result[columnIndices[entry]] += values[entry] * factor;
    }
  }
  return result;
}

function prepare(x: Float64Array, inputs: number, out: Float64Array | undefined, outputs: number): Float64Array {
  checkLength("x", x, inputs);
  if (!out) return new Float64Array(outputs);
  checkLength("out", out, outputs);
  if (out === x) throw new RangeError("A product cannot overwrite its own input.");
  return out.fill(0);
}

function multiplySymmetric(matrix: SparseMatrix, x: Float64Array, result: Float64Array): Float64Array {
  const { rows, rowOffsets, columnIndices, values } = matrix;
  for (let row = 0; row < rows; row++) {
    const factor = x[row];
    const end = rowOffsets[row + 1];
    let entry = rowOffsets[row];
    let sum = entry < end && columnIndices[entry] === row ? values[entry++] * factor : 0;
    for (; entry < end; entry++) {
      const column = columnIndices[entry];
      sum += values[entry] * x[column];
      result[column] += values[entry] * factor;
    }
    result[row] += sum;
  }
  return result;
}
