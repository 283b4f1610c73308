import { referenceCell } from "@fe/mesh";
import { describe, expect, test } from "vitest";
import { checkQuadrature, wholeRule } from "../src/rules.ts";

const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
const line = (power) => (power % 2 ? 0 : 2 / (power + 1));
const EXACT = {
  segment: (i) => line(i),
  quadrangle: (i, j) => line(i) * line(j),
  triangle: (i, j) => (factorial(i) * factorial(j)) / factorial(i + j + 2),
};
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, k) => from + k);

describe.each(["SEG2", "TRIA3", "QUAD4"])("on a %s", (type) => {
  const cell = referenceCell(type);
  test.each([
    ...range(1, 10).map((order) => ["gauss", order, type === "TRIA3" ? Math.max(1, 2 * order - 2) : 2 * order - 1]),
    ...range(1, 4).map((order) => ["simpson", order, type === "TRIA3" ? 2 : 3]),
    ...range(3, 10).map((order) => ["newton-cotes", order, order]),
  ])("%s of order %i is exact to degree %i", (rule, order, degree) => {
    const points = wholeRule(cell, { rule, order });
    for (const i of range(0, degree)) {
      for (const j of cell.dimension === 1 ? [0] : range(0, degree - i)) {
        const sum = points.reduce((total, { xi: [x, y = 0], weight }) => total + weight * x ** i * y ** j, 0);
        expect(sum).toBeCloseTo(EXACT[cell.family](i, j), 10);
      }
    }
  });
});

test("the rules have their classical numbers of points", () => {
  const count = (type, rule, order) => wholeRule(referenceCell(type), { rule, order }).length;
  expect([count("SEG2", "simpson", 4), count("QUAD4", "simpson", 2), count("QUAD4", "newton-cotes", 4)]).toEqual([
    9, 25, 25,
  ]);
  expect(["SEG3", "TRIA3", "TRIA6", "QUAD8", "QUAD9"].map((type) => count(type, "nodes"))).toEqual([3, 3, 6, 9, 9]);
  expect(() => checkQuadrature({ rule: "simpson", order: 5 })).toThrow("from 1 to 4");
});
