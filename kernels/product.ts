import { multiplyAdd } from "./simd";
import { Doubles } from "./span";

const TILE = 4;

/**
 * C = Aᵀ B, for small matrices by rows, of which A and B have `depth`. C has at least four rows and columns: the last
 * tiles overlap those before them. If it is known to be `symmetric`, half of the work is spared.
 */
export function multiplyColumns(
  a: Doubles,
  b: Doubles,
  c: Doubles,
  rows: i32,
  columns: i32,
  depth: i32,
  symmetric: bool,
): void {
  for (let i = 0; i < rows; i += TILE) {
    const row = min(i, rows - TILE);
    for (let j = symmetric ? i : 0; j < columns; j += TILE) {
      const column = min(j, columns - TILE);
      fillTile(a.at(row), 8 * rows, b.at(column), 8 * columns, depth, c.at(row * columns + column));
    }
  }
  if (symmetric) for (let i = 1; i < rows; i++) for (let j = 0; j < i; j++) c[i * rows + j] = c[j * rows + i];
}

/** out = scale · A B, for a 6 × 6 matrix A whose rows lie `stride` apart, and six rows B of at least two columns. */
export function multiplySix(a: Doubles, stride: i32, scale: f64, b: Doubles, out: Doubles, columns: i32): void {
  for (let i = 0; i < 6; i++) {
    const row = a.from(stride * i);
    const a0 = f64x2.splat(scale * row[0]);
    const a1 = f64x2.splat(scale * row[1]);
    const a2 = f64x2.splat(scale * row[2]);
    const a3 = f64x2.splat(scale * row[3]);
    const a4 = f64x2.splat(scale * row[4]);
    const a5 = f64x2.splat(scale * row[5]);
    for (let j = 0; j < columns; j += 2) {
      const at = min(j, columns - 2);
      let first = f64x2.mul(a0, v128.load(b.at(at)));
      let second = f64x2.mul(a3, v128.load(b.at(at + 3 * columns)));
      first = multiplyAdd(a1, v128.load(b.at(at + columns)), first);
      second = multiplyAdd(a4, v128.load(b.at(at + 4 * columns)), second);
      first = multiplyAdd(a2, v128.load(b.at(at + 2 * columns)), first);
      second = multiplyAdd(a5, v128.load(b.at(at + 5 * columns)), second);
      v128.store(out.at(i * columns + at), f64x2.add(first, second));
    }
  }
}

export function addScaled(target: Doubles, scale: f64, source: Doubles, count: i32): void {
  const scales = f64x2.splat(scale);
  for (let i = 0; i + 1 < count; i += 2)
    v128.store(target.at(i), multiplyAdd(scales, v128.load(source.at(i)), v128.load(target.at(i))));
  if (count & 1) target[count - 1] += scale * source[count - 1];
}

/** Adds each entry of a small square matrix along the three axes of one that is three times as large. */
export function addOnEachAxis(small: Doubles, matrix: Doubles, count: i32): void {
  for (let a = 0; a < count; a++)
    for (let b = 0; b < count; b++)
      for (let i = 0; i < 3; i++) matrix[(3 * a + i) * 3 * count + 3 * b + i] += small[a * count + b];
}

function fillTile(a: usize, aStride: usize, b: usize, stride: usize, depth: i32, c: usize): void {
  let left0 = f64x2.splat(0);
  let left1 = left0;
  let left2 = left0;
  let left3 = left0;
  let right0 = left0;
  let right1 = left0;
  let right2 = left0;
  let right3 = left0;
  for (const end = a + depth * aStride; a !== end; a += aStride, b += stride) {
    const left = v128.load(b);
    const right = v128.load(b, 16);
    let factor = v128.load_splat<f64>(a);
    left0 = multiplyAdd(factor, left, left0);
    right0 = multiplyAdd(factor, right, right0);
    factor = v128.load_splat<f64>(a, 8);
    left1 = multiplyAdd(factor, left, left1);
    right1 = multiplyAdd(factor, right, right1);
    factor = v128.load_splat<f64>(a, 16);
    left2 = multiplyAdd(factor, left, left2);
    right2 = multiplyAdd(factor, right, right2);
    factor = v128.load_splat<f64>(a, 24);
    left3 = multiplyAdd(factor, left, left3);
    right3 = multiplyAdd(factor, right, right3);
  }
  storeRow(c, left0, right0);
  storeRow(c + stride, left1, right1);
  storeRow(c + 2 * stride, left2, right2);
  storeRow(c + 3 * stride, left3, right3);
}

function storeRow(target: usize, left: v128, right: v128): void {
  v128.store(target, left);
  v128.store(target, right, 16);
}
