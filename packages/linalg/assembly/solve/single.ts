// Substitution for one right-hand side: each entry of the factors is read once, in the order of memory.

import { TILE, tileStart } from "../dense/tile";
import { subtractColumns, subtractDots } from "../dense/vector";
import { Front } from "../front";
import { Sweep } from "./sweep";

/** Applies the front's part of D⁻¹ L⁻¹ to the loads. */
export function forwardSingle(front: Front, sweep: Sweep): void {
  const work = sweep.work;
  const loads = sweep.loads;
  const rows = front.rows;
  gather(front, sweep, false);
  for (let j = 0; j < front.eliminated; j += TILE) {
    const count = min(TILE, front.eliminated - j);
    for (let k = j; k < j + count; k++) {
      for (let i = k + 1; i < j + TILE; i++) work[i] -= front.lower[k][i] * work[k];
    }
    subtractColumns(work, front.lower.from(j), work.from(j), count, j + TILE, front.height);
  }
  for (let k = 0; k < front.eliminated; k++) {
    const pivot = front.pivot(k);
    loads[rows[k]] = pivot.inverseDiagonal * work[k] + pivot.inverseCoupling * work[pivot.partner];
  }
  for (let i = front.eliminated, end = front.order; i < end; i++) loads[rows[i]] = work[i];
}

/** Finds the front's unknowns from those of its ancestors: its part of U⁻¹. */
export function backwardSingle(front: Front, sweep: Sweep): void {
  const work = sweep.work;
  gather(front, sweep, true);
  for (let j = tileStart(front.eliminated - 1); j >= 0; j -= TILE) {
    const count = min(TILE, front.eliminated - j);
    subtractDots(work.from(j), front.upper.from(j), work, count, j + TILE, front.height);
    for (let k = j + count - 1; k >= j; k--) {
      for (let i = k + 1; i < j + TILE; i++) work[k] -= front.upper[k][i] * work[i];
      sweep.solutions[front.columns[k]] = work[k];
    }
  }
}

function gather(front: Front, sweep: Sweep, borderIsSolved: bool): void {
  const work = sweep.work;
  const border = borderIsSolved ? sweep.solutions : sweep.loads;
  const indices = borderIsSolved ? front.columns : front.rows;
  for (let k = 0; k < front.eliminated; k++) work[k] = sweep.loads[front.rows[k]];
  for (let i = front.eliminated, end = front.order; i < end; i++) work[i] = border[indices[i]];
  for (let i = front.order; i < front.height; i++) work[i] = 0;
}
