// What the symmetric and the unsymmetric pivot searches share.

import { Columns, Doubles } from "../../../../kernels/span";
import { tileStart } from "../dense/tile";
import { copyScaled, largest, subtractColumns } from "../dense/vector";
import { Front } from "../front";

/** A pivot must reach this share of the largest entry in its column. */
export const THRESHOLD: f64 = 0.1;
/** Scaling leaves a diagonal below 2, and so every update of a definite matrix; this leaves room for rounding. */
const HARMLESS_UPDATE: f64 = 4;

/**
 * Whether a 1 × 1 pivot keeps the factorisation stable, given the largest other entries of its column and row. The
 * second test passes every pivot of a definite matrix, which therefore is never permuted.
 */
export function isStable(pivot: f64, inColumn: f64, inRow: f64): bool {
  return abs(pivot) >= THRESHOLD * inColumn || inColumn * inRow <= HARMLESS_UPDATE * abs(pivot);
}

/** Writes what is left of a summed column, with the pending pivots applied, into `line`. The front is unchanged. */
export function readColumn(front: Front, column: i32, line: Doubles): void {
  readLine(front, front.lower, front.upper, column, line);
}

export function readRow(front: Front, row: i32, line: Doubles): void {
  readLine(front, front.upper, front.lower, row, line);
}

function readLine(front: Front, along: Columns, across: Columns, index: i32, line: Doubles): void {
  const next = front.eliminated;
  const first = front.firstPending;
  for (let i = tileStart(next); i < next; i++) line[i] = 0;
  for (let i = next; i < index; i++) line[i] = across[i][index];
  copyScaled(line, 1, along[index], index, front.height);
  line[index] = front.lower[index][index];
  const factors = front.packed;
  for (let k = first; k < next; k++) {
    const pivot = front.pivot(k);
    factors[k - first] = pivot.diagonal * across[k][index] + pivot.coupling * across[pivot.partner][index];
  }
  subtractColumns(line, along.from(first), factors, next - first, tileStart(next), front.height);
}

/** The largest magnitude in a line outside two of its entries, which may be the same. */
export function largestOther(front: Front, line: Doubles, skipped: i32, alsoSkipped: i32): f64 {
  const low = min(skipped, alsoSkipped);
  const high = max(skipped, alsoSkipped);
  const outside = max(largest(line, front.eliminated, low), largest(line, high + 1, front.order));
  return max(outside, largest(line, low + 1, high));
}

/** The summed row, other than `skipped`, with the largest entry of a column; −1 if all are zero. */
export function strongestSummedRow(front: Front, line: Doubles, skipped: i32): i32 {
  let best = -1;
  let size: f64 = 0;
  for (let i = front.eliminated; i < front.summed; i++) {
    if (i !== skipped && abs(line[i]) > size) {
      best = i;
      size = abs(line[i]);
    }
  }
  return best;
}

/** Eliminates the next row and column, given as lines, with a 1 × 1 pivot. A `diagonal` of 0 drops them. */
export function eliminateOne(front: Front, diagonal: f64, column: Doubles, row: Doubles): void {
  const k = front.eliminated++;
  const pivot = front.pivot(k);
  pivot.diagonal = diagonal;
  pivot.inverseDiagonal = diagonal === 0 ? 0 : 1 / diagonal;
  pivot.coupling = 0;
  pivot.inverseCoupling = 0;
  pivot.partner = k;
  copyScaled(front.lower[k], pivot.inverseDiagonal, column, k + 1, front.height);
  if (!front.symmetric) copyScaled(front.upper[k], pivot.inverseDiagonal, row, k + 1, front.height);
}
