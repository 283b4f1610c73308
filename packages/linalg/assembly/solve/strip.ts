// Products of a few columns of the factors with a strip of four right-hand sides.
import { multiplyAdd } from "../../../../kernels/simd";
import { Columns } from "../../../../kernels/span";
import { STEP, subtractStep } from "../dense/tile";

/** row i −= Σₖ columns[k][i] · row (j + k), for k < count ≤ 4 and top ≤ i < end. */
export function subtractFromBelow(strip: usize, columns: Columns, j: i32, count: i32, top: i32, end: i32): void {
  const a = columns[0];
  const b = columns[min(1, count - 1)];
  const c = columns[min(2, count - 1)];
  const d = columns[count - 1];
  const tile = strip + j * STEP;
  const leftA = v128.load(tile);
  const rightA = v128.load(tile, 16);
  const leftB = count > 1 ? v128.load(tile, 32) : f64x2.splat(0);
  const rightB = count > 1 ? v128.load(tile, 48) : f64x2.splat(0);
  const leftC = count > 2 ? v128.load(tile, 64) : f64x2.splat(0);
  const rightC = count > 2 ? v128.load(tile, 80) : f64x2.splat(0);
  const leftD = count > 3 ? v128.load(tile, 96) : f64x2.splat(0);
  const rightD = count > 3 ? v128.load(tile, 112) : f64x2.splat(0);
  for (let i = top; i < end; i++) {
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

/** row (j + k) −= Σᵢ columns[k][i] · row i, for k < count ≤ 4 and top ≤ i < end. */
export function subtractFromTile(strip: usize, columns: Columns, j: i32, count: i32, top: i32, end: i32): void {
  const a = columns[0];
  const b = columns[min(1, count - 1)];
  const c = columns[min(2, count - 1)];
  const d = columns[count - 1];
  let leftA = f64x2.splat(0);
  let rightA = leftA;
  let leftB = leftA;
  let rightB = leftA;
  let leftC = leftA;
  let rightC = leftA;
  let leftD = leftA;
  let rightD = leftA;
  for (let i = top; i < end; i++) {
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
  if (count > 1) subtractStep(tile + STEP, leftB, rightB);
  if (count > 2) subtractStep(tile + 2 * STEP, leftC, rightC);
  if (count > 3) subtractStep(tile + 3 * STEP, leftD, rightD);
}
