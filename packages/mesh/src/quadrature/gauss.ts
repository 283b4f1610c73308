import { MeshError } from "../error.ts";

/** An integration rule on a reference cell. Rules are shared: do not write to their arrays. */
export interface Quadrature {
  readonly count: number;
  /** The cell's `dimension` reference coordinates for each point. */
  readonly points: Float64Array;
  /** Positive; they add up to the measure of the reference cell. */
  readonly weights: Float64Array;
}

/** The rule of `count` points on [−1, 1], in ascending order, that is exact to degree 2 `count` − 1. */
export function gaussLegendre(count: number): Quadrature {
  if (!Number.isInteger(count) || count < 1) throw new MeshError(`A Gauss rule cannot have ${count} points.`);
  const { points, weights } = gaussJacobi(count, 0);
  // Exact symmetry makes odd integrands cancel, and puts a middle point at exactly zero.
  return {
    count,
    points: points.map((x, i) => (x - points[count - 1 - i]) / 2),
    weights: weights.map((weight, i) => (weight + weights[count - 1 - i]) / 2),
  };
}

/** The Gauss rule for ∫ (1 − x)^α f(x) dx on [−1, 1]. */
export function gaussJacobi(count: number, alpha: number): Quadrature {
  const points = new Float64Array(count);
  const weights = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    const chebyshev = -Math.cos(((2 * i + 1) * Math.PI) / (2 * count));
    let x = i === 0 ? chebyshev : (chebyshev + points[i - 1]) / 2;
    for (let step = 1, iteration = 0; Math.abs(step) > 1e-15 && iteration < 100; iteration++) {
      // Dividing out the roots already found keeps Newton's method from returning to them.
      const deflation = points.subarray(0, i).reduce((sum, root) => sum + 1 / (x - root), 0);
      const { value, slope } = jacobi(count, alpha, x);
      step = value / (slope - deflation * value);
      x -= step;
    }
    points[i] = x;
    weights[i] = 2 ** (alpha + 1) / ((1 - x * x) * jacobi(count, alpha, x).slope ** 2);
  }
  return { count, points, weights };
}

/** The Jacobi polynomial Pₙ^(α,0) and its derivative, by the three-term recurrence. */
function jacobi(degree: number, alpha: number, x: number): { value: number; slope: number } {
  let previous = { value: 1, slope: 0 };
  let current = { value: ((alpha + 2) * x + alpha) / 2, slope: (alpha + 2) / 2 };
  for (let n = 2; n <= degree; n++) {
    const s = 2 * n + alpha;
    const divisor = 2 * n * (n + alpha) * (s - 2);
    const a = ((s - 1) * s * (s - 2)) / divisor;
    const b = ((s - 1) * alpha * alpha) / divisor;
    const c = (2 * (n + alpha - 1) * (n - 1) * s) / divisor;
    const value = (a * x + b) * current.value - c * previous.value;
    const slope = (a * x + b) * current.slope + a * current.value - c * previous.slope;
    [previous, current] = [current, { value, slope }];
  }
  return current;
}
