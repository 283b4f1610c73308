export function inner(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Of one vector with each of some. Four at a time take half as long as one by one. */
export function innersWith(vectors: readonly Float64Array[], x: Float64Array): Float64Array {
  const sums = new Float64Array(vectors.length);
  let k = 0;
  for (; k + 4 <= vectors.length; k += 4) {
    const [a, b, c, d] = vectors.slice(k, k + 4);
    let p = 0,
      q = 0,
      r = 0,
      s = 0;
    for (let i = 0; i < x.length; i++) {
      const entry = x[i];
      p += a[i] * entry;
      q += b[i] * entry;
      r += c[i] * entry;
      s += d[i] * entry;
    }
    sums.set([p, q, r, s], k);
  }
  for (; k < vectors.length; k++) sums[k] = inner(vectors[k], x);
  return sums;
}

/** sum += Σ weight · vector, as far as the weights go. */
export function addBlend(sum: Float64Array, vectors: readonly Float64Array[], weights: Float64Array): Float64Array {
  let k = 0;
  for (; k + 4 <= weights.length; k += 4) {
    const [a, b, c, d] = vectors.slice(k, k + 4);
    const [p, q, r, s] = weights.subarray(k, k + 4);
    for (let i = 0; i < sum.length; i++) sum[i] += p * a[i] + q * b[i] + r * c[i] + s * d[i];
  }
  for (; k < weights.length; k++) {
    const [vector, weight] = [vectors[k], weights[k]];
    for (let i = 0; i < sum.length; i++) sum[i] += weight * vector[i];
  }
  return sum;
}

/** In place. */
export function rescale(vector: Float64Array, factor: number): Float64Array {
  for (let i = 0; i < vector.length; i++) vector[i] *= factor;
  return vector;
}
