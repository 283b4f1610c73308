import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { bucklingPairs, dampedPairs, vibrationPairs } from "../src/eigen.ts";
import { fromTriplets } from "../src/index.ts";

function seeded(seed) {
  let state = 1 + 7919 * seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return (2 * state) / 2147483647 - 1;
  };
}

function sparse(dense) {
  const entries = dense
    .to2DArray()
    .flatMap((row, i) => row.flatMap((value, j) => (j >= i && value !== 0 ? [[i, j, value]] : [])));
  const [rowIndices, columnIndices, values] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
  return fromTriplets({ rows: dense.rows, columns: dense.rows, symmetric: true, rowIndices, columnIndices, values });
}

/** Σ sign · g gᵀ over random rows of three entries. Its rank is their number, up to the size. */
function gram(size, rows, random, signOf = () => 1) {
  const sum = Matrix.zeros(size, size);
  for (let r = 0; r < rows; r++) {
    const row = Matrix.zeros(size, 1);
    for (const step of [0, 1, 2 + Math.floor(5 * Math.abs(random()))])
      row.set((r + step) % size, 0, random() + (step ? 0 : 2));
    sum.add(row.mmul(row.transpose()).mul(signOf()));
  }
  return sum;
}

/** The θ of B x = θ A x, for a positive A. */
function ratios(positive, other) {
  const whitening = inverse(new CholeskyDecomposition(positive).lowerTriangularMatrix);
  const reduced = whitening.mmul(other).mmul(whitening.transpose());
  return new EigenvalueDecomposition(reduced.add(reduced.transpose()).div(2), { assumeSymmetric: true })
    .realEigenvalues;
}

/** All finite eigenvalues, rising. */
const denseSpectrum = (stiffness, mass) =>
  ratios(stiffness.clone().add(mass), mass)
    .filter((ratio) => ratio > 1e-11)
    .map((ratio) => 1 / ratio - 1)
    .sort((a, b) => a - b);

function expectPairs(pairs, values, stiffness, second) {
  expect(pairs.length).toBe(values.length);
  pairs.forEach(({ value, vector }, k) => {
    expect(Math.abs(value - values[k]) / (1 + Math.abs(values[k]))).toBeLessThan(1e-8);
    const x = Matrix.columnVector([...vector]);
    const misfit = stiffness.mmul(x).sub(second.mmul(x).mul(value));
    expect(misfit.norm() / (x.norm() * (stiffness.max() + Math.abs(value) * second.clone().abs().max()))).toBeLessThan(
      1e-6,
    );
  });
}

describe.each([1, 2, 3, 4, 5, 6, 7, 8])("with the seed %i", (seed) => {
  const random = seeded(seed);
  const size = [5, 12, 40, 120][seed % 4];

  describe.each([
    ["a held body", size + 5, size + 3],
    ["a free body", size - 3, size + 3],
    ["unknowns without mass", size + 5, Math.ceil(size / 2)],
    ["both", size - 1, size - 2],
  ])("%s has the dense eigenvalues", (_, springs, masses) => {
    const [stiffness, mass] = [springs, masses].map((rows) => gram(size, rows, random));
    const all = denseSpectrum(stiffness, mass);
    const find = (wanted) => vibrationPairs(sparse(stiffness), sparse(mass), wanted);
    const between = (k) => (all[k] + (all[k + 1] ?? 2 * all[k])) / 2;

    test.each([1, 7, 200])("as its lowest %i", (count) => {
      expectPairs(find({ count }), all.slice(0, count), stiffness, mass);
    });

    test("in a band", () => {
      const [middle, last] = [0.6, 0.8].map((share) => Math.floor(share * all.length));
      expectPairs(find({ band: [0, between(last)] }), all.slice(0, last + 1), stiffness, mass);
      if (last > middle)
        expectPairs(find({ band: [between(middle), between(last)] }), all.slice(middle + 1, last + 1), stiffness, mass);
    });

    test("near one of them", () => {
      const near = all.at(-2);
      const nearest = all.toSorted((a, b) => Math.abs(a - near) - Math.abs(b - near)).slice(0, 2);
      expectPairs(
        find({ count: 2, near }),
        nearest.sort((a, b) => a - b),
        stiffness,
        mass,
      );
    });
  });

  test("a constraint by multipliers, and an unstable state, have them too", () => {
    const [soft, mass] = [gram(size, size + 5, random), gram(size, size + 3, random)];
    const stiffness = soft.clone().sub(mass.clone().mul(0.5));
    const bordered = (matrix, entry) => {
      const wider = Matrix.zeros(size + 1, size + 1).setSubMatrix(matrix, 0, 0);
      return wider.set(0, size, entry).set(size, 0, entry);
    };
    const rest = (matrix) => matrix.subMatrix(1, size - 1, 1, size - 1);
    const all = denseSpectrum(rest(soft), rest(mass)).map((value) => value - 0.5);
    const [K, M] = [bordered(stiffness, 3), bordered(mass, 0)];
    expectPairs(vibrationPairs(sparse(K), sparse(M), { count: 3 }), all.slice(0, 3), K, M);
  });

  test("the buckling factors of either sign are the dense ones", () => {
    const [stiffness, geometric] = [
      gram(size, size + 5, random),
      gram(size, size - 2, random, () => Math.sign(random())),
    ];
    const all = ratios(stiffness, geometric)
      .filter((ratio) => Math.abs(ratio) > 1e-11)
      .map((ratio) => -1 / ratio)
      .sort((a, b) => Math.abs(a) - Math.abs(b));
    expectPairs(
      bucklingPairs(sparse(stiffness), sparse(geometric), 6),
      all.slice(0, 6),
      stiffness,
      geometric.clone().neg(),
    );
  });

  test("the damped roots are those of the dense companion matrix", () => {
    const [stiffness, mass] = [gram(size, size + (seed % 2 ? 5 : -1), random), gram(size, size + 3, random)];
    const damping = gram(size, 3, random).mul(0.3);
    const companion = Matrix.zeros(2 * size, 2 * size).setSubMatrix(Matrix.eye(size), 0, size);
    for (const [k, matrix] of [stiffness, damping].entries())
      companion.setSubMatrix(inverse(mass).mmul(matrix).neg(), size, k * size);
    const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(companion);
    const all = realEigenvalues
      .map((real, k) => [real, imaginaryEigenvalues[k]])
      .filter(([, imaginary]) => imaginary > 1e-4)
      .sort((a, b) => Math.hypot(...a) - Math.hypot(...b));
    const pairs = dampedPairs({ stiffness: sparse(stiffness), damping: sparse(damping), mass: sparse(mass) }, 3);
    expect(pairs.length).toBe(Math.min(3, all.length));
    pairs.forEach(({ value: [a, b], vector }, k) => {
      expect(Math.hypot(a - all[k][0], b - all[k][1])).toBeLessThan(1e-7);
      const [x, y] = vector.map((part) => Matrix.columnVector([...part]));
      const real = Matrix.mul(mass, a * a - b * b)
        .add(Matrix.mul(damping, a))
        .add(stiffness);
      const imaginary = Matrix.mul(mass, 2 * a * b).add(Matrix.mul(damping, b));
      expect(real.mmul(x).sub(imaginary.mmul(y)).norm() / Math.hypot(x.norm(), y.norm())).toBeLessThan(1e-5);
    });
  });
});

test.each([6, 13, 30])("an eigenvalue that is repeated %i times is found as often", (copies) => {
  const random = seeded(copies);
  const [springs, masses] = [gram(10, 14, random), gram(10, 12, random)];
  const [stiffness, mass] = [springs, masses].map((one) => Matrix.eye(copies).kroneckerProduct(one));
  const all = denseSpectrum(springs, masses).flatMap((value) => Array(copies).fill(value));
  const pairs = vibrationPairs(sparse(stiffness), sparse(mass), { count: copies + 2 });
  expectPairs(pairs, all.slice(0, copies + 2), stiffness, mass);
  const vectors = new Matrix(pairs.map(({ vector }) => [...vector]));
  expect(
    vectors
      .mmul(mass)
      .mmul(vectors.transpose())
      .sub(Matrix.eye(copies + 2))
      .norm(),
  ).toBeLessThan(1e-6);
});

test("an unknown with neither stiffness nor mass is named", () => {
  const [stiffness, mass] = [
    [1, 0, 2],
    [1, 0, 1],
  ].map((entries) => sparse(Matrix.diag(entries)));
  expect(() => vibrationPairs(stiffness, mass, { count: 1 })).toThrow("unknown 1 has neither");
});
