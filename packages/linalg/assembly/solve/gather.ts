// Between the whole vectors and the rows of one front, which lie in `work`: as one column, or in strips of four.
import { Doubles, Integers } from "../../../../kernels/span";
import { combineSteps, copyStep, STEP, TILE } from "../dense/tile";
import { Front } from "../front";
import { Sweep } from "./sweep";

export function gather(front: Front, sweep: Sweep, borderIsSolved: bool): void {
  readRows(sweep.loads, front.rows, 0, front.eliminated, front, sweep);
  if (borderIsSolved) readRows(sweep.solutions, front.columns, front.eliminated, front.order, front, sweep);
  else readRows(sweep.loads, front.rows, front.eliminated, front.order, front, sweep);
  const across = min(sweep.width, TILE);
  for (let column = 0; column < sweep.width; column += TILE)
    for (let i = front.order * across; i < front.height * across; i++) sweep.work[column * front.height + i] = 0;
}

/** Applies D⁻¹ on the way. */
export function scatterLoads(front: Front, sweep: Sweep): void {
  const work = sweep.work;
  for (let k = 0; k < front.eliminated; k++) {
    const pivot = front.pivot(k);
    const target = sweep.loads.from(front.rows[k] * sweep.width);
    if (sweep.width === 1) target[0] = pivot.inverseDiagonal * work[k] + pivot.inverseCoupling * work[pivot.partner];
    for (let column = 0; column + TILE <= sweep.width; column += TILE) {
      const strip = work.at(column * front.height);
      const partner = strip + pivot.partner * STEP;
      combineSteps(target.at(column), pivot.inverseDiagonal, strip + k * STEP, pivot.inverseCoupling, partner);
    }
  }
  writeRows(sweep.loads, front.rows, front.eliminated, front.order, front, sweep);
}

export function scatterSolutions(front: Front, sweep: Sweep): void {
  writeRows(sweep.solutions, front.columns, 0, front.eliminated, front, sweep);
}

function readRows(from: Doubles, indices: Integers, first: i32, end: i32, front: Front, sweep: Sweep): void {
  const width = sweep.width;
  const work = sweep.work;
  if (width === 1) for (let i = first; i < end; i++) work[i] = from[indices[i]];
  for (let column = 0; column + TILE <= width; column += TILE) {
    const strip = work.at(column * front.height);
    for (let i = first; i < end; i++) copyStep(strip + i * STEP, from.at(indices[i] * width + column));
  }
}

function writeRows(into: Doubles, indices: Integers, first: i32, end: i32, front: Front, sweep: Sweep): void {
  const width = sweep.width;
  const work = sweep.work;
  if (width === 1) for (let i = first; i < end; i++) into[indices[i]] = work[i];
  for (let column = 0; column + TILE <= width; column += TILE) {
    const strip = work.at(column * front.height);
    for (let i = first; i < end; i++) copyStep(into.at(indices[i] * width + column), strip + i * STEP);
  }
}
