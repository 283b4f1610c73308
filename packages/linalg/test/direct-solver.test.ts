import fc from "fast-check";
import { EigenvalueDecomposition, Matrix, SingularValueDecomposition } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { type DirectSolverOptions, directSolver, multiply, type SparseMatrix } from "../src/index.ts";
import {
  dense,
  type Entry,
  entriesOf,
  fromEntries,
  inUnits,
  laplacian,
  largest,
  randomMatrix,
  randomVector,
  relativeError,
  truss,
  unsymmetric,
} from "./matrices.ts";

/** Solves for a load made from a known solution, without refinement, which would hide poor factors. */
function solveKnown(matrix: SparseMatrix, options?: DirectSolverOptions, known = randomVector(matrix.rows, 7)) {
  const factorization = directSolver(options).analyse(matrix);
  const report = factorization.factor(matrix.values);
  const load = multiply(matrix, known);
  const solution = factorization.solve(load, { refine: false });
  factorization.dispose();
  const misfit = largest(multiply(matrix, solution).map((value, row) => value - load[row]));
  const residual = misfit && misfit / (largest(matrix.values) * largest(solution));
  return { ...report, solution, residual, error: relativeError(solution, known) };
}

const orderings = fc.constantFrom("amd" as const, "nested-dissection" as const);
const shapes = fc.tuple(fc.integer({ min: 1, max: 70 }), fc.constantFrom(0.5, 1, 2, 4, 12), fc.integer(), orderings);

describe("random matrices, most with zeros on the diagonal and many singular", () => {
  test("symmetric ones have the inertia of their eigenvalues", () => {
    const property = fc.property(shapes, ([size, perRow, seed, ordering]) => {
      const matrix = randomMatrix(size, perRow, true, seed);
      const { realEigenvalues } = new EigenvalueDecomposition(new Matrix(dense(matrix)), { assumeSymmetric: true });
      fc.pre(realEigenvalues.every((value) => Math.abs(value) < 1e-14 || Math.abs(value) > 1e-6));
      const positive = realEigenvalues.filter((value) => value > 1e-10).length;
      const negative = realEigenvalues.filter((value) => value < -1e-10).length;
      const { inertia, nullPivots, solution, residual } = solveKnown(matrix, { ordering });
      expect(inertia).toEqual({ positive, negative, zero: size - positive - negative });
      expect(nullPivots.map((unknown) => Math.abs(solution[unknown]))).toEqual(Array(inertia?.zero).fill(0));
      expect(residual).toBeLessThan(1e-10);
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
  });

  test("unsymmetric ones have the rank of their singular values", () => {
    const property = fc.property(shapes, ([size, perRow, seed, ordering]) => {
      const matrix = randomMatrix(size, perRow, false, seed);
      const { diagonal } = new SingularValueDecomposition(new Matrix(dense(matrix)));
      fc.pre(diagonal.every((value) => value < 1e-14 || value > 1e-6));
      const { inertia, nullPivots, solution, residual } = solveKnown(matrix, { ordering });
      expect(inertia).toBeUndefined();
      expect(nullPivots.length).toBe(diagonal.filter((value) => value < 1e-10).length);
      expect(nullPivots.every((unknown) => solution[unknown] === 0)).toBe(true);
      expect(residual).toBeLessThan(1e-10);
    });
    fc.assert(property, { seed: 2, numRuns: 400 });
  });

  test.each([true, false])("their rank is the same in any units (symmetric: %s)", (symmetric) => {
    const property = fc.property(fc.integer({ min: 2, max: 50 }), fc.integer(), (size, seed) => {
      const matrix = randomMatrix(size, 2, symmetric, seed);
      const units = (stream: number) => randomVector(size, seed + stream).map((exponent) => 10 ** (8 * exponent));
      const converted = inUnits(matrix, units(1), units(symmetric ? 1 : 2));
      expect(solveKnown(converted).nullPivots.length).toBe(solveKnown(matrix).nullPivots.length);
    });
    fc.assert(property, { seed: 3, numRuns: 500 });
  });

  test.each([true, false])("large ones, which delay many pivots, are solved (symmetric: %s)", (symmetric) => {
    expect(solveKnown(randomMatrix(1500, 5, symmetric, 3)).residual).toBeLessThan(1e-10);
  });
});

test.each([0, 1.234, 5.9, 6.1])("a Laplacian shifted by %f has the inertia of its closed-form spectrum", (shift) => {
  const waves = (count: number) =>
    Array.from({ length: count }, (_, k) => 2 * Math.cos(((k + 1) * Math.PI) / (count + 1)));
  const spectrum = waves(16).flatMap((x) => waves(12).flatMap((y) => waves(10).map((z) => 6 - shift - x - y - z)));
  const negative = spectrum.filter((value) => value < 0).length;
  const { inertia, error } = solveKnown(laplacian(16, 12, 10, shift));
  expect(inertia).toEqual({ positive: spectrum.length - negative, negative, zero: 0 });
  expect(error).toBeLessThan(1e-8);
});

describe.each([
  ["L D Lᵀ", (matrix: SparseMatrix) => matrix],
  ["L D U", unsymmetric],
])("%s", (_name, store) => {
  const body = truss(7, 6, 5);
  /** The free body with one multiplier for each constraint: [K Bᵀ; B −compliance]. */
  function constrained(constraints: [unknown: number, coefficient: number][][], compliance = 0): SparseMatrix {
    const rows = constraints.flatMap((terms, index): Entry[] => [
      ...terms.map(([unknown, coefficient]): Entry => [unknown, body.rows + index, coefficient]),
      [body.rows + index, body.rows + index, -compliance],
    ]);
    return store(fromEntries(body.rows + constraints.length, entriesOf(body).concat(rows), true));
  }
  const clamps = Array.from({ length: 3 * 42 }, (_, unknown): [number, number][] => [[unknown, 1]]);
  const ties = Array.from({ length: 60 }, (_, index): [number, number][] => [
    [200 + index, 0.3],
    [500 + 2 * index, -0.7],
  ]);

  test.each([
    [2, 2, 2],
    [12, 11, 10],
    [300, 2, 2],
    [40, 40, 2],
  ])("a free body of %i × %i × %i nodes has six null pivots", (nx, ny, nz) => {
    const { nullPivots, residual } = solveKnown(store(truss(nx, ny, nz)));
    expect(nullPivots).toHaveLength(6);
    expect(residual).toBeLessThan(1e-10);
  });

  test("a slender body on soft springs has none", () => {
    const beam = truss(300, 2, 2);
    const springs = Array.from({ length: beam.rows }, (_, unknown): Entry => [unknown, unknown, 1e-10]);
    expect(solveKnown(store(fromEntries(beam.rows, entriesOf(beam).concat(springs), true))).nullPivots).toEqual([]);
  });

  test.each([0, 1e-30, 1e-12, 1])("multipliers with compliance %d hold a free body", (compliance) => {
    const matrix = constrained([...clamps, ...ties], compliance);
    const { inertia, nullPivots, error } = solveKnown(matrix);
    if (matrix.symmetric) expect(inertia).toEqual({ positive: body.rows, negative: 186, zero: 0 });
    expect(nullPivots).toEqual([]);
    expect(error).toBeLessThan(1e-10);
  });

  test("a redundant constraint is named by one of the multipliers involved", () => {
    const sum = [...ties[3], ...ties[40]];
    const { nullPivots, residual } = solveKnown(constrained([...ties, sum, ...clamps]));
    expect(nullPivots).toHaveLength(1);
    expect([3, 40, 60]).toContain(nullPivots[0] - body.rows);
    expect(residual).toBeLessThan(1e-12);
  });

  test("each unknown and equation may have its own unit", () => {
    const matrix = constrained([...clamps, ...ties]);
    const units = (seed: number) => randomVector(matrix.rows, seed).map((exponent) => 10 ** (12 * exponent));
    const columnUnits = units(1);
    const rowUnits = matrix.symmetric ? columnUnits : units(2);
    const known = randomVector(matrix.rows, 3);
    const converted = known.map((value, index) => value / columnUnits[index]);
    const { solution, nullPivots } = solveKnown(inUnits(matrix, rowUnits, columnUnits), {}, converted);
    const restored = solution.map((value, index) => value * columnUnits[index]);
    expect(nullPivots).toEqual([]);
    expect(relativeError(restored, known)).toBeLessThan(1e-10);
    expect(solveKnown(inUnits(store(body), rowUnits, columnUnits)).nullPivots).toHaveLength(6);
  });

  test.each([1e-200, 1e200])("a matrix of magnitude %d is as good as any", (magnitude) => {
    const matrix = constrained(clamps);
    expect(solveKnown({ ...matrix, values: matrix.values.map((value) => value * magnitude) }).error).toBeLessThan(
      1e-10,
    );
  });

  test("empty and zero matrices are factored", () => {
    expect(solveKnown(store(fromEntries(0, [], true))).solution).toHaveLength(0);
    expect(solveKnown(store(fromEntries(3, [[0, 2, 0]], true))).nullPivots).toEqual([0, 1, 2]);
  });
});
