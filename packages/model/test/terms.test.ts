import { line } from "@fe/mesh";
import { checkTangent, createModel, equalLink, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";
import { expect, test } from "vitest";

const mesh = line({ name: "rod", to: [1, 0], divisions: 10 });
const heat = { name: "heat", components: ["warmth"], reaction: "supply" };

/** A user's own term on a user's own field: conduction with the conductivity 1 + T, which declares no couplings. */
const conduction = ({ symmetric = false, constant = false, slip = 1 } = {}) => ({
  name: "conduction",
  declare(plan) {
    plan.addUnknowns(
      heat,
      Array.from({ length: 11 }, (_, node) => node),
    );
    return ({ unknowns }) => ({
      tangent: { symmetric, constant },
      assemble({ values }, residual, tangent) {
        for (let node = 0; node < 10; node++) {
          const at = [node, node + 1].map((n) => unknowns.find(n, "warmth"));
          const [a, b] = at.map((unknown) => 1 + values[unknown]);
          residual[at[0]] += 5 * (a * a - b * b);
          residual[at[1]] -= 5 * (a * a - b * b);
          tangent?.add(at, [10 * a * slip, -10 * b, -10 * a, 10 * b]);
        }
      },
    });
  },
});

test("a new field needs nothing but its term", async () => {
  const ends = [support({ on: "rod.start", warmth: 0 }), support({ on: "rod.end", warmth: 2 })];
  const result = await solveStatic(createModel(mesh, [conduction(), ...ends]));
  expect(result.probe({ field: "heat", on: { at: [0.5, 0] } })).toBeCloseTo(Math.sqrt(5) - 1, 8);
  expect(result.probe({ field: "supply", on: "rod.end" })).toBeCloseTo(4, 7);
});

test("the tangent checker passes a right tangent, and finds each kind of wrong one", () => {
  const check = (options) =>
    checkTangent(createModel(mesh, [conduction(options)]), {
      values: Float64Array.from({ length: 11 }, (_, i) => i / 5),
    });
  expect(check().error).toBeLessThan(1e-7);
  for (const fault of [{ slip: 1.01 }, { symmetric: true }, { constant: true }])
    expect(check(fault).error).toBeGreaterThan(1e-3);
  expect(check({ slip: 1.01 }).worst).toContain("d(warmth of node 10) / d(warmth of node 10)");
});

test.each([
  [{ field: "haet", reduce: "max" }, 'Did you mean "heat"'],
  [{ field: "heat", on: "rod" }, "holds 11 nodes"],
  [{ field: "heat", component: "x", reduce: "max" }, "is a scalar"],
  [{ field: "heat" }, 'give "on"'],
  [{ field: "heat", reduce: "average" }, 'reduce cannot be "average"'],
  [{ field: "heat", reduce: "max", time: 0.5 }, "no result at time 0.5"],
])("the probe %o is refused", async (probe, message) => {
  const result = await solveStatic(createModel(mesh, [conduction(), support({ on: "rod.end", warmth: 2 })]));
  expect(() => result.probe(probe)).toThrow(message);
});

test("a number of the whole model is no field, and the message says how to read it", async () => {
  const result = await solveStatic(createModel(mesh, [conduction(), support({ on: "rod.end", warmth: 2 })]));
  expect(() => result.field("loadFactor")).toThrow("read it with a probe");
});

test("the tangent checker refuses a state that does not fit the model", () => {
  const model = createModel(mesh, [conduction()]);
  for (const options of [{ values: new Float64Array(12) }, { history: [new Float64Array(12)] }])
    expect(() => checkTangent(model, options)).toThrow("12 values, but the model has 11 unknowns");
});

test("two fields cannot share a component, since supports would find only the first", () => {
  const twin = {
    name: "twin",
    declare(plan) {
      plan.addUnknowns({ ...heat }, [0]);
      return () => ({});
    },
  };
  expect(() => createModel(mesh, [conduction(), twin])).toThrow(/^twin: .* has the component "warmth"/);
});

test("an equal link needs a component", () => {
  expect(() => createModel(mesh, [conduction(), equalLink({ on: "rod", components: [] })])).toThrow("no component");
});
