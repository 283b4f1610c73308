export function inner(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** So many entries of a few vectors stay in the cache while each of several others meets them. */
const CHUNK = 1024;

/** For each of `xs`, its products with all the vectors. */
export function innersWith(vectors: readonly Float64Array[], xs: readonly Float64Array[]): Float64Array[] {
  const sums = xs.map(() => new Float64Array(vectors.length + 3));
  inChunks(vectors, (k, a, b, c, d, from, to) => {
    for (let j = 0; j < xs.length; j++) {
      const x = xs[j];
      let p = 0,
        q = 0,
        r = 0,
        s = 0;
      for (let i = from; i < to; i++) {
        const entry = x[i];
        p += a[i] * entry;
        q += b[i] * entry;
        r += c[i] * entry;
        s += d[i] * entry;
      }
      sums[j][k] += p;
      sums[j][k + 1] += q;
      sums[j][k + 2] += r;
      sums[j][k + 3] += s;
    }
  });
  return sums.map((all) => all.subarray(0, vectors.length));
}

/** To each of `sums`, adds Σ weight · vector with its own weights, as far as those go. */
export function addBlends(
  sums: readonly Float64Array[],
  vectors: readonly Float64Array[],
  weights: readonly ArrayLike<number>[],
): void {
  const padded = weights.map((own) => Float64Array.from({ length: vectors.length + 3 }, (_, k) => own[k] ?? 0));
  inChunks(vectors, (k, a, b, c, d, from, to) => {
    for (let j = 0; j < sums.length; j++) {
      const sum = sums[j],
        p = padded[j][k],
        q = padded[j][k + 1],
        r = padded[j][k + 2],
        s = padded[j][k + 3];
      for (let i = from; i < to; i++) sum[i] += p * a[i] + q * b[i] + r * c[i] + s * d[i];
    }
  });
}

type Visit = (
  k: number,
  a: Float64Array,
  b: Float64Array,
  c: Float64Array,
  d: Float64Array,
  from: number,
  to: number,
) => void;

/** Visits four vectors at a time, from the k-th. The last one stands in for those that are missing. */
function inChunks(vectors: readonly Float64Array[], visit: Visit): void {
  const size = vectors[0]?.length ?? 0;
  const at = (k: number) => vectors[Math.min(k, vectors.length - 1)];
  for (let k = 0; k < vectors.length; k += 4)
    for (let from = 0; from < size; from += CHUNK)
      visit(k, at(k), at(k + 1), at(k + 2), at(k + 3), from, Math.min(from + CHUNK, size));
}

/** In place. */
export function rescale(vector: Float64Array, factor: number): Float64Array {
  for (let i = 0; i < vector.length; i++) vector[i] *= factor;
  return vector;
}
