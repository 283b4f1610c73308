// Products of block matrices and vectors. A cycle only preconditions, so it works in single precision, with half the
// reading.

import { multiplyAdd } from "../../../../kernels/simd";
import { Doubles } from "../../../../kernels/span";
import { Team, Thread } from "../runtime/team";
import { Block, Blocks, forEachRow, job, Singles } from "./blocks";

/** out = A x, in doubles. */
export function multiplyBlocks(team: Team, a: Blocks, x: usize, out: usize): void {
  job.a = a;
  job.x = x;
  job.out = out;
  forEachRow(team, multiplyRows);
}

function multiplyRows(first: i32, end: i32, _thread: Thread): void {
  const columns = job.a.columns;
  const values = job.a.values;
  const x = changetype<Doubles>(job.x);
  for (let row = first; row < end; row++) {
    let upper = f64x2.splat(0);
    let last: f64 = 0;
    for (let k = job.a.offsets[row], stop = job.a.offsets[row + 1]; k < stop; k++) {
      const block = values.from(9 * k);
      const point = x.from(3 * columns[k]);
      let sum = f64x2.mul(v128.load(block.at(0)), v128.load_splat<f64>(point.at(0)));
      sum = multiplyAdd(v128.load(block.at(3)), v128.load_splat<f64>(point.at(1)), sum);
      upper = f64x2.add(upper, multiplyAdd(v128.load(block.at(6)), v128.load_splat<f64>(point.at(2)), sum));
      last += block[2] * point[0] + block[5] * point[1] + block[8] * point[2];
    }
    v128.store(job.out + 24 * row, upper);
    store<f64>(job.out + 24 * row, last, 16);
  }
}

/** out = y + α A x, in singles. `y` may be `out`, or 0 for none. */
export function addProduct(team: Team, a: Blocks, alpha: f64, x: usize, y: usize, out: usize): void {
  job.a = a;
  job.alpha = alpha;
  job.x = x;
  job.y = y;
  job.out = out;
  forEachRow(team, addRows);
}

function addRows(first: i32, end: i32, _thread: Thread): void {
  const alpha = f32x4.splat(job.alpha as f32);
  for (let row = first; row < end; row++) {
    const sum = f32x4.add(partOf(job.y, row), f32x4.mul(alpha, job.a.rowTimes(row, job.x)));
    v128.store(job.out + 16 * row, sum);
  }
}

/** step = α step + β D⁻¹ (y − A x), and out = x + step, in singles. `x` and `y` may be 0 for none. */
export function relax(
  team: Team,
  a: Blocks,
  inverses: Singles,
  alpha: f64,
  beta: f64,
  x: usize,
  y: usize,
  step: usize,
  out: usize,
): void {
  job.a = a;
  job.inverses = inverses;
  job.alpha = alpha;
  job.beta = beta;
  job.x = x;
  job.y = y;
  job.step = step;
  job.out = out;
  forEachRow(team, relaxRows);
}

function relaxRows(first: i32, end: i32, _thread: Thread): void {
  const alpha = f32x4.splat(job.alpha as f32);
  const beta = f32x4.splat(job.beta as f32);
  for (let row = first; row < end; row++) {
    const residual = job.x ? f32x4.sub(partOf(job.y, row), job.a.rowTimes(row, job.x)) : partOf(job.y, row);
    let step = f32x4.replace_lane(f32x4.mul(beta, changetype<Block>(job.inverses.at(9 * row)).times(residual)), 3, 0);
    if (job.alpha !== 0) step = f32x4.add(step, f32x4.mul(alpha, partOf(job.step, row)));
    v128.store(job.step + 16 * row, step);
    v128.store(job.out + 16 * row, f32x4.add(partOf(job.x, row), step));
  }
}

function partOf(vector: usize, point: i32): v128 {
  return vector ? v128.load(vector + 16 * point) : f32x4.splat(0);
}

export function narrow(doubles: Doubles, scale: f64, singles: Singles, points: i32): void {
  for (let p = 0; p < points; p++)
    for (let i = 0; i < 4; i++) singles[4 * p + i] = i < 3 ? ((scale * doubles[3 * p + i]) as f32) : 0;
}

export function widen(singles: Singles, scale: f64, doubles: Doubles, points: i32): void {
  for (let p = 0; p < points; p++) for (let i = 0; i < 3; i++) doubles[3 * p + i] = scale * singles[4 * p + i];
}

/** Σ weights · a · b, over an even count. */
export function weightedInner(weights: Doubles, a: Doubles, b: Doubles, count: i32): f64 {
  let sum = f64x2.splat(0);
  for (let i = 0; i < count; i += 2)
    sum = f64x2.add(sum, f64x2.mul(f64x2.mul(v128.load(weights.at(i)), v128.load(a.at(i))), v128.load(b.at(i))));
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

/** out = α a + β b, over an even count. */
export function combine(out: Doubles, alpha: f64, a: Doubles, beta: f64, b: Doubles, count: i32): void {
  const first = f64x2.splat(alpha);
  const second = f64x2.splat(beta);
  for (let i = 0; i < count; i += 2)
    v128.store(out.at(i), multiplyAdd(first, v128.load(a.at(i)), f64x2.mul(second, v128.load(b.at(i)))));
}
