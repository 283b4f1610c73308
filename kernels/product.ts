import { multiplyAdd } from "./simd";
import { Doubles } from "./span";

const TILE = 4;

/**
 * C = Aᵀ B, for small matrices by rows, of which A and B have `depth`. C has at least four rows and columns: the last tiles
 * overlap those before them. If it is known to be `symmetric`, half of the work is spared.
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

/** out = Aᵀ v, for a matrix by rows. */
export function combineRows(matrix: Doubles, vector: Doubles, out: Doubles, rows: i32, columns: i32): void {
  for (let i = 0; i < columns; i++) out[i] = 0;
  for (let k = 0; k < rows; k++) addScaled(out, vector[k], matrix.from(k * columns), columns);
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
