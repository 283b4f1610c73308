import { addScaled } from "@fe/model/internal";

/** Σ weight · vector */
export function blended(weights: readonly number[], vectors: readonly Float64Array[]): Float64Array {
  const sum = new Float64Array(vectors[0].length);
  for (const [k, vector] of vectors.entries()) if (weights[k] !== 0) addScaled(sum, weights[k], vector);
  return sum;
}
