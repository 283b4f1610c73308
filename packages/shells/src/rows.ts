/** Row `i` of a matrix, times a vector. */
export function rowTimes(rows: Float64Array, i: number, vector: Float64Array): number {
  let sum = 0;
  for (let k = 0, at = i * vector.length; k < vector.length; k++) sum += rows[at + k] * vector[k];
  return sum;
}

/** matrix += scale · (row `i` of `left`) ⊗ (row `j` of `right`), where all rows have `size` entries. */
export function addProduct(
  matrix: Float64Array,
  size: number,
  scale: number,
  left: Float64Array,
  i: number,
  right: Float64Array,
  j: number,
): void {
  for (let k = 0; k < size; k++) {
    const factor = scale * left[i * size + k];
    if (factor === 0) continue;
    for (let l = 0, to = k * size, from = j * size; l < size; l++) matrix[to + l] += factor * right[from + l];
  }
}
