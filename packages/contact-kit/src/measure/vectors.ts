import type { Vector } from "@fe/model";
import { addScaled, dot } from "@fe/model/internal";

export const lengthOf = (vector: ArrayLike<number>): number => Math.sqrt(dot(vector, vector));

/** a + scale · b */
export function plus(a: Vector, scale: number, b: Vector): Vector {
  return [a[0] + scale * b[0], a[1] + scale * b[1], a[2] + scale * b[2]];
}

export const distance = (a: Vector, b: Vector): number => lengthOf(plus(a, -1, b));

/** Zero for the zero vector. */
export const directionOf = (vector: Vector): Vector => plus([0, 0, 0], 1 / (lengthOf(vector) || 1), vector);

/** The part of a vector that is square to a unit normal. */
export const tangential = (vector: Vector, normal: Vector): Vector => plus(vector, -dot(vector, normal), normal);

/** Σ weight · (the vector at a node), from a field with three values for each node. Weights are 1 by default. */
export function gather(field: Float64Array, nodes: ArrayLike<number>, weights?: ArrayLike<number>): Vector {
  const sum: Vector = [0, 0, 0];
  for (let a = 0; a < nodes.length; a++) {
    for (let i = 0; i < 3; i++) sum[i] += (weights?.[a] ?? 1) * field[3 * nodes[a] + i];
  }
  return sum;
}

/** Σ weight · vector */
export function combine(vectors: readonly Vector[], weights: ArrayLike<number>): Vector {
  const sum: Vector = [0, 0, 0];
  for (const [k, vector] of vectors.entries()) addScaled(sum, weights[k], vector);
  return sum;
}
