import { EigenvalueDecomposition } from "ml-matrix";
import { diagonalOf } from "../matrix/combine.ts";
import { multiply } from "../matrix/multiply.ts";
import { sequence } from "../matrix/offsets.ts";
import type { SparseMatrix } from "../sparse-matrix.ts";
import { growUntil, KrylovSpace, type Operator } from "./krylov-space.ts";
import { BLOCK, TOLERANCE } from "./lanczos.ts";
import { EigenError, type EigenOptions, onPencil, type Pencil, requireCount } from "./pencil.ts";
import { vibrationPairs } from "./vibration.ts";

/** The motion is the real part of vector · exp(value · t). Each has its real part, then its imaginary one. */
export interface DampedPair {
  readonly value: readonly [number, number];
  readonly vector: readonly [Float64Array, Float64Array];
}

/** A root whose imaginary part is less than this share of its distance from the shift does not oscillate. */
const REAL = 1e-3;

/**
 * Solves (λ² M + λ C + K) x = 0 for the roots of least magnitude that oscillate, in that order and with a positive
 * imaginary part. Rigid and overdamped motions are left out. It uses block Arnoldi on the inverted system of twice the
 * size, for which no inertia proves that none was missed.
 */
export function dampedPairs(
  { stiffness, damping, mass }: Readonly<Record<"stiffness" | "damping" | "mass", SparseMatrix>>,
  count: number,
  options: EigenOptions = {},
): DampedPair[] {
  requireCount(count);
  // Past the rigid motions of a body, the undamped spectrum gives a scale to the velocities and a shift.
  const undamped = vibrationPairs(stiffness, mass, { count: count + 6 }, options).map(({ value }) => value);
  const top = Math.sqrt(Math.abs(undamped.at(-1) ?? 0));
  if (top === 0) return [];
  const shift = 0.1 * Math.sqrt(undamped.find((value) => value > 1e-8 * top * top) ?? top * top);
  return onPencil([stiffness, damping, mass], options, (pencil) => {
    const [unknown] = pencil.factor(shift).nullPivots;
    if (unknown !== undefined) throw new EigenError(`unknown ${unknown} is held by nothing`, unknown);
    const operator = operatorOf(pencil, { stiffness, damping, mass }, shift, top);
    const space = new KrylovSpace(operator, pencil.workspace);
    space.seed(2 * BLOCK);
    const roots = growUntil(space, 2 * count + 2, () => {
      const all = rootsOf(space, shift);
      const swinging = all.filter(({ swings }) => swings).slice(0, count);
      const reach = Math.max(...swinging.map(({ value }) => Math.hypot(...value))) + shift;
      const isSure = all.every(({ isConverged, distance, swings }) => isConverged || !swings || distance > reach);
      return space.isWhole || (swinging.length === count && isSure) ? swinging : undefined;
    });
    return roots.map(({ value, weights }) => {
      const [real, imaginary] = space.imagesOf(weights).map(({ entries }) => entries.slice(0, mass.rows));
      return { value, vector: [real, imaginary] };
    });
  });
}

/** On y = (x, λ x / rate), it has the eigenvalues 1 / (λ − shift). */
function operatorOf(
  pencil: Pencil,
  { stiffness, damping, mass }: Parameters<typeof dampedPairs>[0],
  shift: number,
  rate: number,
): Operator {
  const { size } = pencil;
  const [masses, dashpots, springs] = [mass, damping, stiffness].map(diagonalOf);
  // What has no mass and no damping only follows the rest, and counts for nothing.
  const weights = Float64Array.from({ length: 2 * size }, (_, k) =>
    k >= size ? masses[k - size] : springs[k] < 0 ? 0 : masses[k] || dashpots[k] / rate,
  );
  return {
    metric: {
      ...{ rows: 2 * size, columns: 2 * size, symmetric: true },
      ...{ rowOffsets: sequence(2 * size + 1), columnIndices: sequence(2 * size), values: weights },
    },
    apply(vectors) {
      const loads = vectors.map((y) => {
        const [x, v] = [y.subarray(0, size), y.subarray(size)];
        const moved = multiply(
          mass,
          x.map((entry, i) => shift * entry + rate * v[i]),
        );
        return multiply(damping, x).map((entry, i) => -entry - moved[i]);
      });
      return pencil.solve(shift, loads).map((x, k) => {
        const y = new Float64Array(2 * size);
        y.set(x);
        y.set(
          x.map((entry, i) => (vectors[k][i] + shift * entry) / rate),
          size,
        );
        return y;
      });
    },
  };
}

/** One of each conjugate pair, by rising magnitude. */
function rootsOf(space: KrylovSpace, shift: number) {
  const { realEigenvalues, imaginaryEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(space.projected());
  const largest = Math.max(...realEigenvalues.map((real, k) => Math.hypot(real, imaginaryEigenvalues[k])));
  return realEigenvalues
    .flatMap((real, k) => {
      const [imaginary, size] = [imaginaryEigenvalues[k], Math.hypot(real, imaginaryEigenvalues[k])];
      if (imaginary <= 0 || size < 1e-7 * largest) return [];
      // Inverting turns the sign of the imaginary part, so it is the conjugate that is wanted.
      const weights = [eigenvectorMatrix.getColumn(k), eigenvectorMatrix.getColumn(k + 1).map((x) => -x)];
      const leak = Math.hypot(...weights.map((part) => space.leakOf(part))) / Math.hypot(...weights.flat());
      const value: [number, number] = [shift + real / size ** 2, imaginary / size ** 2];
      const isConverged = leak <= 0.01 * TOLERANCE * size;
      return [{ value, weights, isConverged, distance: 1 / size, swings: imaginary > REAL * size }];
    })
    .sort((a, b) => Math.hypot(...a.value) - Math.hypot(...b.value));
}
