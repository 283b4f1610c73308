import { multiplyAdd } from "../../../../kernels/simd";

/** Dense work goes in tiles of 4 × 4: eight vector accumulators, as many as the registers hold beside the operands. */
export const TILE = 4;
/** Bytes of one step of a packed operand: `TILE` doubles. */
export const STEP = 32;

export function tileStart(index: i32): i32 {
  return index & ~(TILE - 1);
}

export function wholeTiles(count: i32): i32 {
  return tileStart(count + TILE - 1);
}

/**
 * cⱼ[i] −= Σₖ a[4k + i] b[4k + j] for i, j < 4 and k < depth. Nearly all flops of the solver happen here. Each 2 × 2
 * block is summed as its diagonal and its cross diagonal, which takes fewer loads than broadcasting b. Unrolling the
 * loop makes V8 hoist the loads and spill the sums.
 */
export function subtractTile(a: usize, b: usize, depth: i32, c0: usize, c1: usize, c2: usize, c3: usize): void {
  let topLeft = f64x2.splat(0);
  let topLeftCross = topLeft;
  let topRight = topLeft;
  let topRightCross = topLeft;
  let bottomLeft = topLeft;
  let bottomLeftCross = topLeft;
  let bottomRight = topLeft;
  let bottomRightCross = topLeft;
  for (const end = a + depth * STEP; a !== end; a += STEP, b += STEP) {
    const top = v128.load(a);
    const bottom = v128.load(a, 16);
    let factors = v128.load(b);
    topLeft = multiplyAdd(top, factors, topLeft);
    bottomLeft = multiplyAdd(bottom, factors, bottomLeft);
    factors = v128.shuffle<f64>(factors, factors, 1, 0);
    topLeftCross = multiplyAdd(top, factors, topLeftCross);
    bottomLeftCross = multiplyAdd(bottom, factors, bottomLeftCross);
    factors = v128.load(b, 16);
    topRight = multiplyAdd(top, factors, topRight);
    bottomRight = multiplyAdd(bottom, factors, bottomRight);
    factors = v128.shuffle<f64>(factors, factors, 1, 0);
    topRightCross = multiplyAdd(top, factors, topRightCross);
    bottomRightCross = multiplyAdd(bottom, factors, bottomRightCross);
  }
  subtractStep(c0, columnOf(topLeft, topLeftCross), columnOf(bottomLeft, bottomLeftCross));
  subtractStep(c1, columnOf(topLeftCross, topLeft), columnOf(bottomLeftCross, bottomLeft));
  subtractStep(c2, columnOf(topRight, topRightCross), columnOf(bottomRight, bottomRightCross));
  subtractStep(c3, columnOf(topRightCross, topRight), columnOf(bottomRightCross, bottomRight));
}

/** The column of a 2 × 2 block, from the two diagonals that hold its upper and its lower entry. */
function columnOf(upper: v128, lower: v128): v128 {
  return v128.shuffle<f64>(upper, lower, 0, 3);
}

export function subtractStep(target: usize, top: v128, bottom: v128): void {
  v128.store(target, f64x2.sub(v128.load(target), top));
  v128.store(target, f64x2.sub(v128.load(target, 16), bottom), 16);
}

export function copyStep(target: usize, source: usize): void {
  v128.store(target, v128.load(source));
  v128.store(target, v128.load(source, 16), 16);
}

/** target = α first + β second, on one step. */
export function combineSteps(target: usize, alpha: f64, first: usize, beta: f64, second: usize): void {
  const a = f64x2.splat(alpha);
  const b = f64x2.splat(beta);
  v128.store(target, multiplyAdd(a, v128.load(first), f64x2.mul(b, v128.load(second))));
  v128.store(target, multiplyAdd(a, v128.load(first, 16), f64x2.mul(b, v128.load(second, 16))), 16);
}
