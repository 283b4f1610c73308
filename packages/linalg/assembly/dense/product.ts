import { multiplyAdd, TILE } from "./tile";

/**
 * C = Aᵀ B, for matrices by rows, of which A and B have `depth`. C has at least `TILE` rows and columns: the last tiles
 * overlap those before them. With `upper`, tiles below the diagonal are left out.
 */
export function multiplyColumns(a: usize, b: usize, c: usize, rows: i32, columns: i32, depth: i32, upper: bool): void {
  for (let i = 0; i < rows; i += TILE) {
    const row = min(i, rows - TILE);
    for (let j = upper ? i : 0; j < columns; j += TILE) {
      const column = min(j, columns - TILE);
      productTile(a + 8 * row, 8 * rows, b + 8 * column, 8 * columns, depth, c + 8 * (row * columns + column));
    }
  }
}

function productTile(a: usize, aStride: usize, b: usize, stride: usize, depth: i32, c: usize): void {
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

/** Fills the entries of a square matrix below its diagonal from those above. */
export function mirror(matrix: usize, size: i32): void {
  for (let i = 1; i < size; i++)
    for (let j = 0; j < i; j++) store<f64>(matrix + 8 * (i * size + j), load<f64>(matrix + 8 * (j * size + i)));
}
