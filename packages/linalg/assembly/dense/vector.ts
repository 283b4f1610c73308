import { multiplyAdd } from "../../../../kernels/simd";
import { Columns, Doubles } from "../../../../kernels/span";

/** y[i] −= Σₖ columns[k][i] x[k] for k < count, from row `top` to row `bottom`, both even. */
export function subtractColumns(y: Doubles, columns: Columns, x: Doubles, count: i32, top: i32, bottom: i32): void {
  let k = 0;
  for (; k + 4 <= count; k += 4) {
    const a = columns[k];
    const b = columns[k + 1];
    const c = columns[k + 2];
    const d = columns[k + 3];
    const xa = f64x2.splat(-x[k]);
    const xb = f64x2.splat(-x[k + 1]);
    const xc = f64x2.splat(-x[k + 2]);
    const xd = f64x2.splat(-x[k + 3]);
    for (let i = top; i < bottom; i += 2) {
      let sum = multiplyAdd(v128.load(a.at(i)), xa, v128.load(y.at(i)));
      sum = multiplyAdd(v128.load(b.at(i)), xb, sum);
      sum = multiplyAdd(v128.load(c.at(i)), xc, sum);
      v128.store(y.at(i), multiplyAdd(v128.load(d.at(i)), xd, sum));
    }
  }
  for (; k < count; k++) {
    const a = columns[k];
    const xa = f64x2.splat(-x[k]);
    for (let i = top; i < bottom; i += 2) v128.store(y.at(i), multiplyAdd(v128.load(a.at(i)), xa, v128.load(y.at(i))));
  }
}

/** y[k] −= Σᵢ columns[k][i] x[i] for k < count ≤ 4, from row `top` to row `bottom`, both even. */
export function subtractDots(y: Doubles, columns: Columns, x: Doubles, count: i32, top: i32, bottom: i32): void {
  const a = columns[0];
  const b = columns[min(1, count - 1)];
  const c = columns[min(2, count - 1)];
  const d = columns[count - 1];
  let dotA = f64x2.splat(0);
  let dotB = dotA;
  let dotC = dotA;
  let dotD = dotA;
  for (let i = top; i < bottom; i += 2) {
    const pair = v128.load(x.at(i));
    dotA = multiplyAdd(v128.load(a.at(i)), pair, dotA);
    dotB = multiplyAdd(v128.load(b.at(i)), pair, dotB);
    dotC = multiplyAdd(v128.load(c.at(i)), pair, dotC);
    dotD = multiplyAdd(v128.load(d.at(i)), pair, dotD);
  }
  y[0] -= sumOfLanes(dotA);
  if (count > 1) y[1] -= sumOfLanes(dotB);
  if (count > 2) y[2] -= sumOfLanes(dotC);
  if (count > 3) y[3] -= sumOfLanes(dotD);
}

function sumOfLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** The largest |x[i]| for top ≤ i < bottom, or 0. */
export function largest(x: Doubles, top: i32, bottom: i32): f64 {
  let pair = f64x2.splat(0);
  let i = top;
  for (; i + 2 <= bottom; i += 2) pair = f64x2.pmax(pair, f64x2.abs(v128.load(x.at(i))));
  const result = max(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1));
  return i < bottom ? max(result, abs(x[i])) : result;
}

/** y[i] = α x[i] for top ≤ i < bottom. */
export function copyScaled(y: Doubles, alpha: f64, x: Doubles, top: i32, bottom: i32): void {
  const factor = f64x2.splat(alpha);
  let i = top;
  for (; i + 2 <= bottom; i += 2) v128.store(y.at(i), f64x2.mul(factor, v128.load(x.at(i))));
  if (i < bottom) y[i] = alpha * x[i];
}
