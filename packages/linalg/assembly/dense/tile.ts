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

/** a b + c, in one instruction in the relaxed-SIMD build. */
export function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? f64x2.relaxed_madd(a, b, c) : f64x2.add(f64x2.mul(a, b), c);
}

/** cⱼ[i] −= Σₖ a[4k + i] b[4k + j] for i, j < 4 and k < depth. Nearly all flops of the solver happen here. */
export function subtractTile(a: usize, b: usize, depth: i32, c0: usize, c1: usize, c2: usize, c3: usize): void {
  let top0 = f64x2.splat(0);
  let top1 = top0;
  let top2 = top0;
  let top3 = top0;
  let bottom0 = top0;
  let bottom1 = top0;
  let bottom2 = top0;
  let bottom3 = top0;
  for (const end = a + depth * STEP; a !== end; a += STEP, b += STEP) {
    const top = v128.load(a);
    const bottom = v128.load(a, 16);
    let factor = v128.load64_splat(b);
    top0 = multiplyAdd(top, factor, top0);
    bottom0 = multiplyAdd(bottom, factor, bottom0);
    factor = v128.load64_splat(b, 8);
    top1 = multiplyAdd(top, factor, top1);
    bottom1 = multiplyAdd(bottom, factor, bottom1);
    factor = v128.load64_splat(b, 16);
    top2 = multiplyAdd(top, factor, top2);
    bottom2 = multiplyAdd(bottom, factor, bottom2);
    factor = v128.load64_splat(b, 24);
    top3 = multiplyAdd(top, factor, top3);
    bottom3 = multiplyAdd(bottom, factor, bottom3);
  }
  subtractStep(c0, top0, bottom0);
  subtractStep(c1, top1, bottom1);
  subtractStep(c2, top2, bottom2);
  subtractStep(c3, top3, bottom3);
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
