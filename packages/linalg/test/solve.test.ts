import { Matrix, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { directSolver, multiply, type SparseMatrix } from "../src/index.ts";
import { solveWellConditioned } from "../src/internal.ts";
import {
  dense,
  type Entry,
  entriesOf,
  fromEntries,
  laplacian,
  randomMatrix,
  randomVector,
  relativeError,
  unsymmetric,
} from "./matrices.ts";

function factored(matrix: SparseMatrix) {
  const factorization = directSolver().analyse(matrix);
  factorization.factor(matrix.values);
  return factorization;
}

describe.each([true, false])("symmetric: %s", (symmetric) => {
  const size = 420;
  // Mostly without a diagonal, so pivots are delayed and paired, and with fronts wider than a packed block.
  const matrix = randomMatrix(size, symmetric ? 7 : 9, symmetric, 5);
  const inverse = solve(new Matrix(dense(matrix)), Matrix.eye(size));

  test.each([0, 1, 2, 5, 64, 131])("%i right-hand sides get the solutions of a dense solver", (count) => {
    const loads = randomVector(count * size, count);
    const expected = count ? Matrix.from1DArray(count, size, loads).mmul(inverse.transpose()).to1DArray() : [];
    const solutions = factored(matrix).solve(loads, { refine: false });
    expect(relativeError(solutions, Float64Array.from(expected))).toBeLessThan(1e-9);
    expect(loads).toEqual(randomVector(count * size, count));
  });

  test.each([
    [1, 1],
    [3, 0],
    [6, 2],
    [150, 40],
  ])("%i sparse right-hand sides get %i wanted entries", (count, wantedCount) => {
    const entries = Array.from({ length: 2 * count }, (_, k): Entry => [(k * k) % count, (37 * k) % size, k + 1]);
    const loads = fromEntries(count, entries, false, size);
    const wanted = Int32Array.from({ length: wantedCount }, (_, k) => (101 * k * k) % size);
    const solutions = new Matrix(dense(loads)).mmul(inverse.transpose()).to2DArray();
    const expected = Float64Array.from(solutions.flatMap((solution) => Array.from(wanted, (k) => solution[k])));
    const factorization = factored(matrix);
    // This leaves its numbers in the memory that the pruned solve then uses.
    factorization.solve(randomVector(count * size, 1));
    expect(relativeError(factorization.solveSparse(loads, wanted), expected)).toBeLessThan(1e-9);
  });

  test("refinement brings the residual down to round-off", () => {
    const large = randomMatrix(1500, symmetric ? 8 : 12, symmetric, 3);
    const load = multiply(large, randomVector(1500, 1));
    const factorization = factored(large);
    const residual = (refine: boolean) => relativeError(multiply(large, factorization.solve(load, { refine })), load);
    expect(residual(true)).toBeLessThan(5e-15);
    expect(residual(true)).toBeLessThan(residual(false) / 4);
  });

  test("one analysis serves matrices that pivot differently, and their values are copied", () => {
    const store = (shift: number) => (symmetric ? laplacian(9, 8, 7, shift) : unsymmetric(laplacian(9, 8, 7, shift)));
    const factorization = directSolver().analyse(store(0));
    const known = randomVector(504, 1);
    for (const shift of [0, 6.01, 2.5, 0]) {
      const shifted = store(shift);
      const load = multiply(shifted, known);
      factorization.factor(shifted.values);
      shifted.values.fill(Number.NaN);
      expect(relativeError(factorization.solve(load), known)).toBeLessThan(1e-11);
    }
  });
});

test("the compliance of a chain of springs is its closed form, and a separate chain stays at rest", () => {
  const length = 500;
  const chain = (first: number) =>
    entriesOf(laplacian(length, 1, 1, 4)).map(([row, column, value]): Entry => [first + row, first + column, value]);
  const factorization = factored(fromEntries(2 * length, [...chain(0), ...chain(length)], true));
  const result = factorization.solveSparse(fromEntries(1, [[0, 99, 1]], false, 2 * length), Int32Array.of(9, 399, 700));
  expect(relativeError(result, Float64Array.of((10 * 401) / 501, (100 * 101) / 501, 0))).toBeLessThan(1e-11);
});

test("misuse is named", () => {
  const matrix = laplacian(3, 1, 1);
  const analyse = (change: Partial<SparseMatrix>) => () => directSolver().analyse({ ...matrix, ...change });
  expect(() => directSolver({ threads: 0 })).toThrow("positive integer");
  expect(() => directSolver({ ordering: "metis" as "amd" })).toThrow('not "metis"');
  expect(analyse({ symmetric: false, columns: 4 })).toThrow("must be square");
  expect(analyse({ columnIndices: Int32Array.of(1, 0, 1, 2, 2) })).toThrow("strictly increasing");
  expect(analyse({ columnIndices: Int32Array.of(0, 1, 0, 2, 2) })).toThrow("below its diagonal");
  expect(analyse({ columnIndices: Int32Array.of(0, 1, 1, 2, 3) })).toThrow("outside");
  expect(analyse({ rowOffsets: Int32Array.of(0, 2, 1, 5) })).toThrow("must not decrease");

  const factorization = directSolver().analyse(matrix);
  expect(() => factorization.solve(new Float64Array(3))).toThrow("call factor first");
  expect(() => factorization.factor(new Float64Array(4))).toThrow("5 entries, not 4");
  expect(() => factorization.factor(matrix.values.with(3, Number.NaN))).toThrow("Entry (1, 2) of the matrix is NaN");
  factorization.factor(matrix.values);
  expect(() => factorization.solve(new Float64Array(4))).toThrow("not whole right-hand sides");
  expect(() => factorization.solveSparse(fromEntries(2, [], false), Int32Array.of(0))).toThrow("with 3 columns");
  expect(() => factorization.solveSparse(unsymmetric(matrix), Int32Array.of(3))).toThrow("Unknown 3");
  factorization.dispose();
  factorization.dispose();
  expect(() => factorization.solve(new Float64Array(3))).toThrow("disposed");
});

test("a system that was wrongly taken for well conditioned is still solved", () => {
  // Conjugate gradients pass a load on by one spring at a time, so they cannot reach the end of this chain.
  const size = 3000;
  const chain = fromEntries(
    size,
    Array.from({ length: size }, (_, k): Entry[] =>
      k < size - 1
        ? [
            [k, k, 2],
            [k, k + 1, -1],
          ]
        : [[k, k, 1]],
    ).flat(),
    true,
  );
  const stretches = solveWellConditioned(chain, new Float64Array(size).fill(1, size - 1));
  expect(
    relativeError(
      stretches,
      stretches.map((_, k) => k + 1),
    ),
  ).toBeLessThan(1e-9);
});
