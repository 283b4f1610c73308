import type { Vector } from "@fe/model";

/** Of a square matrix, as an integer, with which the engine indexes faster. */
const sizeOf = ({ length }: Float64Array) => Math.sqrt(length) | 0;

/** out = A v, for a matrix by rows. */
export function multiplyVector(matrix: Float64Array, vector: Float64Array, out: Float64Array): void {
  for (let i = 0, at = 0; i < out.length; i++) {
    let sum = 0;
    for (let k = 0; k < vector.length; k++) sum += matrix[at++] * vector[k];
    out[i] = sum;
  }
}

/** out = Aᵀ v, for a matrix by rows. */
export function combineRows(matrix: Float64Array, vector: Float64Array, out: Float64Array): void {
  const { length } = out;
  for (let i = 0; i < length; i++) {
    let sum = 0;
    for (let k = 0, at = i; k < vector.length; k++, at += length) sum += matrix[at] * vector[k];
    out[i] = sum;
  }
}

/** Adds each entry of a small square matrix along the three axes of one that is three times as large. */
export function addOnEachAxis(small: Float64Array, matrix: Float64Array): void {
  const count = sizeOf(small);
  for (let a = 0; a < count; a++)
    for (let b = 0; b < count; b++)
      for (let i = 0; i < 3; i++) matrix[(3 * a + i) * 3 * count + 3 * b + i] += small[a * count + b];
}

/**
 * Replaces three entries v, which lie `stride` apart, by d × v: a force on a director d becomes its moment. It does so
 * `count` times, each a `step` further on.
 */
export function toMoment(d: Vector, entries: Float64Array, first: number, stride = 1, step = 0, count = 1): void {
  const dx = d[0],
    dy = d[1],
    dz = d[2];
  for (let k = 0, at = first; k < count; k++, at += step) {
    const x = entries[at];
    const y = entries[at + stride];
    const z = entries[at + 2 * stride];
    entries[at] = dy * z - dz * y;
    entries[at + stride] = dz * x - dx * z;
    entries[at + 2 * stride] = dx * y - dy * x;
  }
}

/** Does that to the rows and the columns of a square matrix, for the directors that its last entries stand for. */
export function toSpins(directors: readonly Vector[], matrix: Float64Array): void {
  const size = sizeOf(matrix);
  for (let a = 0, at = size - 3 * directors.length; at < size; a++, at += 3) {
    toMoment(directors[a], matrix, at * size, size, 1, size);
    toMoment(directors[a], matrix, at, 1, size, size);
  }
}

/** Adds to a diagonal block the derivative of the moment d × f by a spin that turns d: d ⊗ f − (d · f) I. */
export function addTurning(
  d: ArrayLike<number>,
  f: ArrayLike<number>,
  scale: number,
  matrix: Float64Array,
  at: number,
): void {
  const size = sizeOf(matrix);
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
