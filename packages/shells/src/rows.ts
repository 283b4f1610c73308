/** Row `i` of a matrix, times a vector. */
export function rowTimes(rows: Float64Array, i: number, vector: Float64Array): number {
  let sum = 0;
  for (let k = 0, at = i * vector.length; k < vector.length; k++) sum += rows[at + k] * vector[k];
  return sum;
}
