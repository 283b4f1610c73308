import fc from "fast-check";
import { Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { congruence } from "../src/index.ts";

test("a congruence is the product of its three matrices, at any size", () => {
  const size = fc.integer({ min: 4, max: 70 });
  fc.assert(
    fc.property(size, size, fc.boolean(), (depth, width, symmetric) => {
      const filled = (rows, columns) =>
        Matrix.from1DArray(
          rows,
          columns,
          Array.from({ length: rows * columns }, (_, k) => Math.sin(k * k + rows)),
        );
      const [b, skew] = [filled(depth, width), filled(depth, depth)];
      const m = symmetric ? Matrix.add(skew, skew.transpose()) : skew;
      const out = new Float64Array(width * width);
      congruence(Float64Array.from(b.to1DArray()), Float64Array.from(m.to1DArray()), out, symmetric);
      expect(Matrix.from1DArray(width, width, out).sub(b.transpose().mmul(m).mmul(b)).abs().max()).toBeLessThan(1e-11);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test("matrices that do not fit are refused", () => {
  expect(() => congruence(...[20, 16, 16].map((length) => new Float64Array(length)))).toThrow(/make no product/);
});
