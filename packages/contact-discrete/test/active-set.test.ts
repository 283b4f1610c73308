import fc from "fast-check";
import { Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { activeSet } from "../src/active-set/active-set.ts";
import { UpdatedFactors } from "../src/active-set/updated-factors.ts";

const entry = fc.integer({ min: -100, max: 100 }).map((k) => k / 100);
const vector = (length) => fc.array(entry, { minLength: length, maxLength: length });
const matrix = (rows, columns) =>
  fc.array(vector(columns), { minLength: rows, maxLength: rows }).map((m) => new Matrix(m));

test("factors that gain and lose rows solve the matrix that is left", () => {
  const property = fc.property(matrix(9, 9), fc.array(fc.nat(), { maxLength: 7 }), (noise, removals) => {
    const A = noise.add(Matrix.eye(9).mul(6));
    const [factors, kept] = [new UpdatedFactors(), []];
    for (let i = 0; i < 9; i++) {
      factors.append(
        factors.border(
          Float64Array.from(kept, (j) => A.get(i, j)),
          Float64Array.from(kept, (j) => A.get(j, i)),
          A.get(i, i),
        ),
      );
      kept.push(i);
    }
    for (const pick of removals) {
      factors.remove(pick % kept.length);
      kept.splice(pick % kept.length, 1);
    }
    const x = factors.solve(Float64Array.from(kept));
    for (const i of kept) expect(kept.reduce((sum, j, k) => sum + A.get(i, j) * x[k], 0)).toBeCloseTo(i, 10);
  });
  fc.assert(property, { seed: 1 });
});

test.each([12, 5])("the active set meets the conditions from any start, with 10 rows on %i unknowns", (unknowns) => {
  const property = fc.property(
    matrix(10, unknowns),
    vector(unknowns),
    vector(10),
    vector(10),
    (A, motion, slack, start) => {
      const W = A.mmul(A.transpose());
      const opening = (forces) => W.mmul(Matrix.columnVector(forces)).to1DArray();
      // Some motion leaves the gaps at `slack` or zero, so the conditions can be met even where they repeat one
      // another.
      const free = A.mmul(Matrix.columnVector(motion))
        .to1DArray()
        .map((gap, i) => gap + Math.max(0, slack[i]));
      const forces = start.map((force) => Math.max(0, force));
      const found = activeSet.solve({
        gaps: Float64Array.from(opening(forces), (gap, i) => gap + free[i]),
        forces: Float64Array.from(forces),
        bilateral: new Uint8Array(10),
        tolerances: new Float64Array(10).fill(1e-11),
        compliance: { columns: (indices) => indices.map((j) => Float64Array.from(W.getColumn(j))) },
      });
      opening(Array.from(found)).forEach((gap, i) => {
        expect(Math.abs(Math.min(gap + free[i], found[i]))).toBeLessThan(1e-7);
      });
    },
  );
  fc.assert(property, { seed: 2, numRuns: 300 });
});
