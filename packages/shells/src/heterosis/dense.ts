import type { Vector } from "@fe/model";

/**
 * out = A Bᵀ for matrices by rows of `depth` entries, three rows by three at a time. With `symmetric`, half of the work
 * is spared.
 */
export function multiplyRows(
  a: Float64Array,
  b: Float64Array,
  depth: number,
  out: Float64Array,
  symmetric: boolean,
): void {
  const [rows, columns] = [a.length / depth, b.length / depth];
  for (let i = 0; i < rows; i += 3) {
    for (let j = symmetric ? i : 0; j < columns; j += 3) {
      let s00 = 0,
        s01 = 0,
        s02 = 0,
        s10 = 0,
        s11 = 0,
        s12 = 0,
        s20 = 0,
        s21 = 0,
        s22 = 0;
      for (let p = i * depth, q = j * depth, end = p + depth; p < end; p++, q++) {
        const a0 = a[p],
          a1 = a[p + depth],
          a2 = a[p + 2 * depth];
        const b0 = b[q],
          b1 = b[q + depth],
          b2 = b[q + 2 * depth];
        s00 += a0 * b0;
        s01 += a0 * b1;
        s02 += a0 * b2;
        s10 += a1 * b0;
        s11 += a1 * b1;
        s12 += a1 * b2;
        s20 += a2 * b0;
        s21 += a2 * b1;
        s22 += a2 * b2;
      }
      const [first, second, third] = [i * columns + j, (i + 1) * columns + j, (i + 2) * columns + j];
      out[first] = s00;
      out[first + 1] = s01;
      out[first + 2] = s02;
      out[second] = s10;
      out[second + 1] = s11;
      out[second + 2] = s12;
      out[third] = s20;
      out[third + 1] = s21;
      out[third + 2] = s22;
    }
  }
  if (symmetric) for (let i = 1; i < rows; i++) for (let j = 0; j < i; j++) out[i * rows + j] = out[j * rows + i];
}

/** out = A v, for a matrix by rows. */
export function multiplyVector(matrix: Float64Array, vector: Float64Array, out: Float64Array): void {
  for (let i = 0, at = 0; i < out.length; i++) {
    let sum = 0;
    for (let k = 0; k < vector.length; k++) sum += matrix[at++] * vector[k];
    out[i] = sum;
  }
}

/** Adds each entry of a small square matrix along the three axes of one that is three times as large. */
export function addOnEachAxis(small: Float64Array, matrix: Float64Array): void {
  const count = Math.sqrt(small.length);
  for (let a = 0; a < count; a++)
    for (let b = 0; b < count; b++)
      for (let i = 0; i < 3; i++) matrix[(3 * a + i) * 3 * count + 3 * b + i] += small[a * count + b];
}

/** Replaces three entries v, which lie `stride` apart, by d × v: a force on a director d becomes its moment. */
export function toMoment(d: Vector, entries: Float64Array, at: number, stride = 1): void {
  const x = entries[at];
  const y = entries[at + stride];
  const z = entries[at + 2 * stride];
  entries[at] = d[1] * z - d[2] * y;
  entries[at + stride] = d[2] * x - d[0] * z;
  entries[at + 2 * stride] = d[0] * y - d[1] * x;
}

/** Does that to the rows and the columns of a square matrix, for the directors that its last entries stand for. */
export function toSpins(directors: readonly Vector[], matrix: Float64Array): void {
  const size = Math.sqrt(matrix.length);
  directors.forEach((director, a) => {
    const at = size - 3 * (directors.length - a);
    for (let k = 0; k < size; k++) toMoment(director, matrix, at * size + k, size);
    for (let k = 0; k < size; k++) toMoment(director, matrix, k * size + at);
  });
}

/** Adds to a diagonal block the derivative of the moment d × f by a spin that turns d: d ⊗ f − (d · f) I. */
export function addTurning(
  d: ArrayLike<number>,
  f: ArrayLike<number>,
  scale: number,
  matrix: Float64Array,
  at: number,
): void {
  const size = Math.sqrt(matrix.length);
  const along = d[0] * f[0] + d[1] * f[1] + d[2] * f[2];
  for (let i = 0; i < 3; i++)
    for (let j = 0; j < 3; j++) matrix[(at + i) * size + at + j] += scale * (d[i] * f[j] - (i === j ? along : 0));
}

/** Inverts a small square matrix in place, by Gauss and Jordan with the largest pivot of each column. */
export function invert(matrix: Float64Array, size: number): void {
  const pivots: number[] = [];
  const swap = (first: number, second: number, stride: number) => {
    for (let k = 0; k < size * stride; k += stride) {
      const kept = matrix[first + k];
      matrix[first + k] = matrix[second + k];
      matrix[second + k] = kept;
    }
  };
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let i = k + 1; i < size; i++) if (Math.abs(matrix[i * size + k]) > Math.abs(matrix[best * size + k])) best = i;
    swap(k * size, best * size, 1);
    pivots.push(best);
    const pivot = matrix[k * size + k];
    matrix[k * size + k] = 1;
    for (let j = 0; j < size; j++) matrix[k * size + j] /= pivot;
    for (let i = 0; i < size; i++) {
      if (i === k) continue;
      const factor = matrix[i * size + k];
      matrix[i * size + k] = 0;
      for (let j = 0; j < size; j++) matrix[i * size + j] -= factor * matrix[k * size + j];
    }
  }
  for (let k = size - 1; k >= 0; k--) swap(k, pivots[k], size);
}
