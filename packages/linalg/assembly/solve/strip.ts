// Substitution for one strip of four right-hand sides. Packing the factors would take longer than using them, so they are
// read where they lie.

import { multiplyAdd } from "../../../../kernels/simd";
import { Columns } from "../../../../kernels/span";
import { STEP, subtractStep, TILE, tileStart } from "../dense/tile";
import { Front } from "../front";
import { gather, scatterLoads, subtractRow, writeRow } from "./block";
import { Sweep } from "./sweep";

export function forwardStrip(front: Front, sweep: Sweep): void {
  const strip = sweep.work.at(0);
  gather(front, sweep, false);
  for (let j = 0; j < front.eliminated; j += TILE) {
    const count = min(TILE, front.eliminated - j);
    const below = count === TILE ? j + TILE : front.order;
    for (let k = j; k < j + count; k++) {
      for (let row = k + 1; row < below; row++) subtractRow(strip, row, k, front.lower[k][row]);
    }
    if (count === TILE) subtractFromBelow(strip, front.lower.from(j), j, front.order);
  }
  scatterLoads(front, sweep);
}

export function backwardStrip(front: Front, sweep: Sweep): void {
  const strip = sweep.work.at(0);
  gather(front, sweep, true);
  for (let j = tileStart(front.eliminated - 1); j >= 0; j -= TILE) {
    const count = min(TILE, front.eliminated - j);
    const below = count === TILE ? j + TILE : front.order;
    if (count === TILE) subtractFromTile(strip, front.upper.from(j), j, front.order);
    for (let k = j + count - 1; k >= j; k--) {
      for (let row = k + 1; row < below; row++) subtractRow(strip, k, row, front.upper[k][row]);
    }
  }
  for (let k = 0; k < front.eliminated; k++) writeRow(sweep.solutions, front.columns[k], front, sweep, k);
}

/** row i −= Σₖ columns[k][i] · row (j + k), for k < 4 and the rows i below those. */
function subtractFromBelow(strip: usize, columns: Columns, j: i32, end: i32): void {
  const a = columns[0];
  const b = columns[1];
  const c = columns[2];
  const d = columns[3];
  const tile = strip + j * STEP;
  const leftA = v128.load(tile);
  const rightA = v128.load(tile, 16);
  const leftB = v128.load(tile, 32);
  const rightB = v128.load(tile, 48);
  const leftC = v128.load(tile, 64);
  const rightC = v128.load(tile, 80);
  const leftD = v128.load(tile, 96);
  const rightD = v128.load(tile, 112);
  for (let i = j + TILE; i < end; i++) {
    let factor = v128.load64_splat(a.at(i));
    let left = f64x2.mul(factor, leftA);
    let right = f64x2.mul(factor, rightA);
    factor = v128.load64_splat(b.at(i));
    left = multiplyAdd(factor, leftB, left);
    right = multiplyAdd(factor, rightB, right);
    factor = v128.load64_splat(c.at(i));
    left = multiplyAdd(factor, leftC, left);
    right = multiplyAdd(factor, rightC, right);
    factor = v128.load64_splat(d.at(i));
    subtractStep(strip + i * STEP, multiplyAdd(factor, leftD, left), multiplyAdd(factor, rightD, right));
  }
}

/** row (j + k) −= Σᵢ columns[k][i] · row i, for k < 4 and the rows i below those. */
function subtractFromTile(strip: usize, columns: Columns, j: i32, end: i32): void {
  const a = columns[0];
  const b = columns[1];
  const c = columns[2];
  const d = columns[3];
  let leftA = f64x2.splat(0);
  let rightA = leftA;
  let leftB = leftA;
  let rightB = leftA;
  let leftC = leftA;
  let rightC = leftA;
  let leftD = leftA;
  let rightD = leftA;
  for (let i = j + TILE; i < end; i++) {
    const left = v128.load(strip + i * STEP);
    const right = v128.load(strip + i * STEP, 16);
    let factor = v128.load64_splat(a.at(i));
    leftA = multiplyAdd(factor, left, leftA);
    rightA = multiplyAdd(factor, right, rightA);
    factor = v128.load64_splat(b.at(i));
    leftB = multiplyAdd(factor, left, leftB);
    rightB = multiplyAdd(factor, right, rightB);
    factor = v128.load64_splat(c.at(i));
    leftC = multiplyAdd(factor, left, leftC);
    rightC = multiplyAdd(factor, right, rightC);
    factor = v128.load64_splat(d.at(i));
    leftD = multiplyAdd(factor, left, leftD);
    rightD = multiplyAdd(factor, right, rightD);
  }
  const tile = strip + j * STEP;
  subtractStep(tile, leftA, rightA);
  subtractStep(tile + STEP, leftB, rightB);
  subtractStep(tile + 2 * STEP, leftC, rightC);
  subtractStep(tile + 3 * STEP, leftD, rightD);
}
