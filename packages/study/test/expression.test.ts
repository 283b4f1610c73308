import { expect, test } from "vitest";
import { valueReader } from "../src/values/expression.ts";

const points = [
  [0, 0],
  [1, 10],
  [3, 0],
];
const read = valueReader({ ramp: { points }, line: { points, before: "linear", after: "linear" } });
const at = (text) => read(text)({ x: 2, y: 3, z: -1, t: 0.5 });

test.each([
  ["1 + x * y - z / t", 9],
  ["-x^2", -4],
  ["(-x)^2", 4],
  ["2^3^2", 512],
  ["2^-x^2", 1 / 16],
  ["3 * -x ^ 2 + 1", -11],
  ["8 / x / x - 1 - 1", 0],
  ["1.5e-1 * ((x))", 0.3],
  ["cos (pi) + atan2(0, 1) + max(x, y, t) + sqrt(abs(4 * z))", 4],
  ["ramp(t) + ramp(x) + ramp(-5) + ramp(9)", 10],
  ["line(-1) + line(5)", -20],
])("%s is %d", (text, value) => expect(at(text)).toBeCloseTo(value, 12));

test.each([
  ["2 * (t + 1", '"2 * (t + 1"'],
  ["rampe(t)", 'Did you mean "ramp"'],
  ["T", 'Did you mean "t"'],
  ["1,5", "Decimals need a point"],
  ["2 t", "is made of numbers"],
  ["(1, 2)", "one value"],
  ["", "is made of numbers"],
  ["x % 2", "is made of numbers"],
  ["atan2(x)", "two arguments"],
  ["process.exit(0)", "is made of numbers"],
  ["constructor(1)", 'no function or table "constructor"'],
  ["sqrt(z)", '"sqrt(z)" is NaN at x = 2'],
])("%s is refused", (text, message) => expect(() => at(text)).toThrow(message));

test("a table must increase, and must not hide a function", () => {
  expect(() =>
    valueReader({
      f: {
        points: [
          [1, 0],
          [1, 2],
        ],
      },
    }),
  ).toThrow("tables.f: points must increase");
  expect(() => valueReader({ sin: { points } })).toThrow("tables.sin");
});
