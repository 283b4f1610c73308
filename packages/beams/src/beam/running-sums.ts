import { gaussLegendre } from "@fe/mesh/internal";

/** Gauss's rule, with the weights that integrate from the start up to each of its points. */
export interface RunningRule {
  readonly points: Float64Array;
  readonly weights: Float64Array;
  readonly upTo: readonly Float64Array[];
}

const rules = new Map<number, RunningRule>();

export function runningRule(count: number): RunningRule {
  const known = rules.get(count);
  if (known) return known;
  const { points, weights } = gaussLegendre(count);
  const lagrange = (p: number, x: number) =>
    points.reduce((product, node, k) => (k === p ? product : (product * (x - node)) / (points[p] - node)), 1);
  const upTo = Array.from(points, (end) => {
    const half = (end + 1) / 2;
    return points.map((_, p) =>
      weights.reduce((sum, w, k) => sum + half * w * lagrange(p, half * (points[k] + 1) - 1), 0),
    );
  });
  rules.set(count, { points, weights, upTo });
  return { points, weights, upTo };
}

/** Σ weight · vector */
export function combined(weights: ArrayLike<number>, vectors: readonly ArrayLike<number>[]): number[] {
  const sum = new Array<number>(vectors[0].length).fill(0);
  for (let p = 0; p < vectors.length; p++) for (let k = 0; k < sum.length; k++) sum[k] += weights[p] * vectors[p][k];
  return sum;
}
