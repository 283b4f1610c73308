import fc from "fast-check";
import { Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import {
  fromTriplets,
  multiply,
  multiplyTransposed,
  readMatrixMarket,
  transpose,
  writeMatrixMarket,
} from "../src/index.ts";
import { checkPattern } from "../src/matrix/check.ts";
import { fromMlMatrix, toMlMatrix } from "../src/ml-matrix.ts";
import { dense, type Entry, fromEntries, randomMatrix } from "./matrices.ts";

/** Small integers, so that sums are exact in any order. */
const examples = fc
  .tuple(fc.integer({ min: 1, max: 8 }), fc.integer({ min: 1, max: 8 }), fc.boolean())
  .chain(([rows, width, symmetric]) => {
    const columns = symmetric ? rows : width;
    return fc
      .array(fc.tuple(fc.nat(rows - 1), fc.nat(columns - 1), fc.nat(9)), { maxLength: 40 })
      .map((entries: Entry[]) => {
        const truth = new Matrix(rows, columns);
        for (const [row, column, value] of entries) {
          truth.set(row, column, truth.get(row, column) + value);
          if (symmetric) truth.set(column, row, truth.get(row, column));
        }
        return { matrix: fromEntries(rows, entries, symmetric, columns), truth };
      });
  });

test("triplets, products, transposes and conversions agree with dense arithmetic", () => {
  const ramp = (length: number) => Float64Array.from({ length }, (_, index) => index + 1);
  const times = (matrix: Matrix) => matrix.mmul(Matrix.columnVector([...ramp(matrix.columns)])).to1DArray();
  const property = fc.property(examples, ({ matrix, truth }) => {
    checkPattern(matrix);
    checkPattern(transpose(matrix));
    expect(toMlMatrix(matrix).to2DArray()).toEqual(truth.to2DArray());
    expect(dense(fromMlMatrix(truth, { symmetric: matrix.symmetric }))).toEqual(truth.to2DArray());
    expect(dense(transpose(matrix))).toEqual(truth.transpose().to2DArray());
    expect([...multiply(matrix, ramp(matrix.columns), ramp(matrix.rows))]).toEqual(times(truth));
    expect([...multiplyTransposed(matrix, ramp(matrix.rows))]).toEqual(times(truth.transpose()));
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("wrong indices and lengths are refused", () => {
  for (const row of [-1, 2, 0.5, Number.NaN])
    expect(() => fromEntries(2, [[row, 0, 1]], false)).toThrow("outside the 2 × 2");
  expect(() => fromEntries(2, [], true, 3)).toThrow("cannot be 2 × 3");
  expect(() => fromTriplets({ rows: 1, columns: 1, rowIndices: [], columnIndices: [0], values: [1] })).toThrow(
    "rowIndices",
  );
  const x = new Float64Array(3);
  expect(() => multiply(fromEntries(2, [], false), x)).toThrow("x must have 2 entries, not 3");
  expect(() => multiply(fromEntries(3, [], false), x, x)).toThrow("its own input");
});

describe("Matrix Market", () => {
  const text = (kind: string, body: string) => `%%MatrixMarket matrix ${kind}\r\n% a comment\n\n${body}`;

  test.each([true, false])("a matrix comes back exactly (symmetric: %s)", (symmetric) => {
    const matrix = randomMatrix(30, 3, symmetric, 1);
    expect(readMatrixMarket(new TextEncoder().encode(writeMatrixMarket(matrix)))).toEqual(matrix);
  });

  test("a symmetric matrix is written as its lower triangle", () => {
    expect(writeMatrixMarket(fromEntries(2, [[0, 1, 0.5]], true))).toBe(
      "%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 0.5\n",
    );
  });

  test.each([
    ["coordinate REAL general", "2 3 2\n1 3 1.5D1\n2 1 -2e-1", "[[0,0,15],[-0.2,0,0]]"],
    ["coordinate pattern symmetric", "2 2 2\n1 1\n2 1\n", "[[1,1],[1,0]]"],
    ["coordinate integer skew-symmetric", "2 2 1\n2 1 4\n", "[[0,-4],[4,0]]"],
    ["array real general", "2 2\n1\n2\n3\n4\n", "[[1,3],[2,4]]"],
    ["array real symmetric", "2 2\n1\n2\n3\n", "[[1,2],[2,3]]"],
    ["array real skew-symmetric", "2 2\n5\n", "[[0,-5],[5,0]]"],
  ])("%s is read", (kind, body, expected) => {
    expect(dense(readMatrixMarket(text(kind, body)))).toEqual(JSON.parse(expected));
  });

  test.each([
    ["coordinate complex general", "1 1 0", /Expected a banner/],
    ["coordinate real general", "2 2 1\n3 1 1", /Line 5 .* a row from 1 to 2, but found "3"/],
    ["coordinate real general", "2 2 1\n1 1 one", /Line 5 .* a value, but found "one"/],
    ["coordinate real general", "2 2 2\n1 1 1", /found the end/],
    ["coordinate real general", "2 2 1\n1 1 1\n2 2 1", /Line 6 .* the end after the declared entries/],
  ])("malformed text %# is refused", (kind, body, complaint) => {
    expect(() => readMatrixMarket(text(kind, body))).toThrow(complaint);
  });
});
