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
