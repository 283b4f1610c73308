// Products of long vectors, whose length is even.

import { multiplyAdd } from "../../../../kernels/simd";
import { Columns, Doubles, Integers } from "../../../../kernels/span";
import { STEP, TILE } from "../dense/tile";
import { subtractColumns, subtractDots } from "../dense/vector";

/** So many entries of four vectors stay in the first cache while each of several others meets them. */
const CHUNK = 512;

/** out[j · count + k] −= basis[k] · xs[j] */
export function subtractProducts(basis: Columns, count: i32, xs: Columns, width: i32, size: i32, out: Doubles): void {
  for (let k = 0; k < count; k += TILE)
    for (let top = 0; top < size; top += CHUNK)
      for (let j = 0; j < width; j++)
        subtractDots(out.from(j * count + k), basis.from(k), xs[j], min(TILE, count - k), top, min(top + CHUNK, size));
}

/** xs[j] −= Σₖ weights[j · count + k] basis[k] */
export function subtractBlends(basis: Columns, count: i32, xs: Columns, width: i32, size: i32, weights: Doubles): void {
  for (let k = 0; k < count; k += TILE)
    for (let top = 0; top < size; top += CHUNK)
      for (let j = 0; j < width; j++)
        subtractColumns(
          xs[j],
          basis.from(k),
          weights.from(j * count + k),
          min(TILE, count - k),
          top,
          min(top + CHUNK, size),
        );
}

/** out[j] = A xs[j] for up to four vectors, from the upper triangle of A. `work` has eight doubles for each row. */
export function multiplySymmetric(
  offsets: Integers,
  columns: Integers,
  values: Doubles,
  rows: i32,
  xs: Columns,
  out: Columns,
  width: i32,
  work: Doubles,
): void {
  const strip = work.at(0);
  const sums = strip + rows * STEP;
  memory.fill(sums, 0, rows * STEP);
  for (let j = 0; j < TILE; j++) {
    const x = xs[min(j, width - 1)];
    for (let row = 0; row < rows; row++) work[TILE * row + j] = x[row];
  }
  for (let row = 0; row < rows; row++) {
    const left = v128.load(strip + row * STEP);
    const right = v128.load(strip + row * STEP, 16);
    let leftSum = v128.load(sums + row * STEP);
    let rightSum = v128.load(sums + row * STEP, 16);
    for (let k = offsets[row], end = offsets[row + 1]; k < end; k++) {
      const entry = v128.load64_splat(values.at(k));
      const at = columns[k] * STEP;
      leftSum = multiplyAdd(entry, v128.load(strip + at), leftSum);
      rightSum = multiplyAdd(entry, v128.load(strip + at, 16), rightSum);
      v128.store(sums + at, multiplyAdd(entry, left, v128.load(sums + at)));
      v128.store(sums + at, multiplyAdd(entry, right, v128.load(sums + at, 16)), 16);
    }
    // This replaces what the diagonal has added a second time.
    v128.store(sums + row * STEP, leftSum);
    v128.store(sums + row * STEP, rightSum, 16);
  }
  for (let j = 0; j < width; j++) {
    const y = out[j];
    for (let row = 0; row < rows; row++) y[row] = work[TILE * (rows + row) + j];
  }
}
