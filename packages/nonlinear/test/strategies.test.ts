import { load, planeStrain, planeStress, solid } from "@fe/elements";
import { elastic, mooneyRivlin, vonMises } from "@fe/materials";
import { box, rectangle, ring } from "@fe/mesh";
import { createModel, StepFailure, support } from "@fe/model";
import { describe, expect, test } from "vitest";
import { solveStatic } from "../src/index.ts";
import { hardening, oneSpring, stretch } from "./support.ts";

const steel = (options) => vonMises({ young: 1000, poisson: 0.3, hardening: "isotropic", yield: 1, ...options });
const quarter = ring({ name: "b", radii: [1, 2], angles: [0, 90], divisions: 4, cell: "QUAD8" });
const tube = (material, pressure, ...others) =>
  createModel(quarter, [
    planeStrain({ on: "b", material, integration: "reduced" }),
    support({ on: "b.start", uy: 0 }),
    support({ on: "b.end", ux: 0 }),
    load({ on: "b.inner", pressure }),
    ...others,
  ]);
const bore = { field: "displacement", component: "x", on: { at: [1, 0] } };

describe("a tube is loaded beyond yield, and back to zero", async () => {
  const model = tube(steel({ tangentModulus: 100 }), ({ t }) => 0.9 * Math.min(t, 2 - t));
  const times = [0, { to: 2, steps: 8 }];
  const full = await solveStatic(model, { times, newton: "full" });

  test.each([
    { newton: "adaptive" },
    { newton: "modified" },
    { newton: "elastic" },
    { newton: "elastic", lineSearch: true },
    { predictor: "extrapolated" },
    { lineSearch: true },
    { tolerance: { absolute: 1e-9 } },
  ])("%j finds the same permanent set without a cut", async (options) => {
    const result = await solveStatic(model, { times, ...options });
    expect(result.probe(bore) / full.probe(bore)).toBeCloseTo(1, 5);
    expect(result.stats.steps).toBe(8);
  });

  test("the variants trade factorisations for iterations", async () => {
    const stats = async (options) => (await solveStatic(model, { times, ...options })).stats;
    const [modified, elastic, searched] = [
      await stats({ newton: "modified" }),
      await stats({ newton: "elastic" }),
      await stats({ newton: "elastic", lineSearch: true }),
    ];
    expect((await stats({})).factorizations).toBeLessThan(full.stats.factorizations);
    expect(elastic.factorizations).toBe(1);
    expect(modified.factorizations).toBeLessThanOrEqual(9);
    expect(modified.factorizations).toBeLessThan(full.stats.factorizations);
    expect(full.stats.iterations).toBeLessThan(modified.iterations);
    expect(modified.iterations).toBeLessThan(elastic.iterations);
    expect(searched.iterations).toBeLessThan(elastic.iterations);
  });

  test("a failed attempt leaves no trace in the history", async () => {
    let calls = 0;
    const saboteur = (failsAt) => ({
      name: "saboteur",
      declare: () => () => ({
        assemble({ time }) {
          if (time === failsAt && ++calls > 2 && calls <= 6) throw new StepFailure("sabotage");
        },
      }),
    });
    const run = (failsAt, list) =>
      solveStatic(
        tube(steel({ hardening: "kinematic", tangentModulus: 50 }), ({ t }) => 0.3 * t, saboteur(failsAt)),
        { times: list, newton: "elastic" },
      );
    const [cut, plain] = [await run(3, [0, 1, 3]), await run(-1, [0, 1, 2, 3])];
    expect(cut.steps.map(({ time }) => time)).toEqual([0, 1, 2, 3]);
    expect(cut.probe(bore) / plain.probe(bore)).toBeCloseTo(1, 7);
    expect(cut.probe({ field: "equivalentPlasticStrain", reduce: "max" })).toBeGreaterThan(1e-3);
  });
});

test.each([
  ["plasticity in plane stress", planeStress, { material: steel({ tangentModulus: 100 }) }, 0.15],
  ["large rotation", planeStrain, { material: elastic({ young: 100, poisson: 0.3 }), kinematics: "large-rotation" }, 1],
  [
    "large plastic strain",
    planeStrain,
    { material: steel({ yield: 5, tangentModulus: 100 }), kinematics: "large-strain", integration: "reduced" },
    2,
  ],
  ["mixed rubber", planeStrain, { material: mooneyRivlin({ c10: 10, c01: 3, bulk: 1e4 }), formulation: "mixed" }, 1],
])("convergence is quadratic for %s, under a follower pressure", async (_, element, options, pressure) => {
  const model = createModel(rectangle({ name: "b", to: [3, 1], divisions: [4, 2], cell: "QUAD8" }), [
    element({ on: "b", ...options }),
    support({ on: "b.xMin", ux: 0, uy: 0 }),
    load({ on: "b.yMax", pressure, follower: true }),
  ]);
  const errors = [];
  await solveStatic(model, {
    newton: "full",
    tolerance: { relative: 1e-14 },
    onIteration: ({ error }) => errors.push(error),
  });
  const [a, b, c] = errors.filter((error) => error > 1e-13).slice(-3);
  expect(Math.log(c / b) / Math.log(b / a)).toBeGreaterThan(1.6);
  expect(errors.at(-1)).toBeLessThan(1e-12);
});

test("a line search rescues a step on which plain Newton diverges", async () => {
  const model = oneSpring({
    resist: (u) => Math.atan(u - 3) + Math.atan(3),
    slope: (u) => 1 / (1 + (u - 3) ** 2),
    force: Math.atan(3),
  });
  const steps = async (lineSearch) => (await solveStatic(model, { lineSearch })).stats.steps;
  expect(await steps(true)).toBe(1);
  expect(await steps(false)).toBeGreaterThan(1);
});

test("each bound of the tolerance counts, and a field's own bounds come first", async () => {
  const miss = async (tolerance) =>
    Math.abs(Math.sinh((await solveStatic(oneSpring({ ...hardening, force: 2 }), { tolerance })).probe(stretch)) - 2);
  for (const loose of [
    { relative: 0.1 },
    { absolute: 0.2 },
    { relative: 1e-12, fields: { displacement: { absolute: 0.2 } } },
  ]) {
    expect(await miss(loose)).toSatisfy((residual) => residual > 1e-3 && residual < 0.22);
  }
  expect(await miss({ relative: 0.1, absolute: 1e-12 })).toBeLessThan(1e-12);
  await expect(miss({ fields: { displacment: {} } })).rejects.toThrow('Did you mean "displacement"');
});

describe("a failure gives the time, the place and the cause", () => {
  const messageOf = (model) =>
    solveStatic(model, { times: [0, { to: 1, steps: 4 }] }).then(
      () => "solved",
      ({ message }) => message,
    );
  const bar = (options, ...others) =>
    createModel(box({ name: "b", to: [1, 1, 1], divisions: 2 }), [
      solid({ on: "b", ...options }),
      ...["x", "y", "z"].map((axis) => support({ on: `b.${axis}Min`, [`u${axis}`]: 0 })),
      ...others,
    ]);

  test("a limit load that comes gradually", async () => {
    // The limit pressure is 2 / √3 · ln 2 = 0.800.
    expect(await messageOf(tube(steel(), ({ t }) => t))).toMatch(
      /after time 0\.80\d*\. The residual is largest in u. of node \d+, at \(.*most that the model can bear/,
    );
  });

  test("a limit load that comes at once", async () => {
    expect(await messageOf(bar({ material: steel() }, load({ on: "b.xMax", pressure: ({ t }) => 2.5 * t })))).toMatch(
      /after time 0\.(4|399).*most that the model can bear/,
    );
  });

  test("an inverted element", async () => {
    const crushed = bar(
      { material: elastic({ young: 1, poisson: 0 }), kinematics: "large-rotation" },
      support({ on: "b", ux: ({ x, t }) => -1.25 * x * t }),
    );
    expect(await messageOf(crushed)).toMatch(/after time 0\.(8|799).*element \d+ is inverted/);
  });

  test("a body that comes free", async () => {
    const fuse = {
      name: "fuse",
      declare:
        () =>
        ({ unknowns }) => {
          const at = [unknowns.find(0, "ux")];
          return {
            tangent: { constant: false, symmetric: true },
            assemble({ values, time }, residual, tangent) {
              residual[at[0]] += time > 0.6 ? 0 : values[at[0]];
              tangent?.add(at, [time > 0.6 ? 0 : 1]);
            },
          };
        },
    };
    const model = createModel(rectangle({ name: "b", to: [1, 1], divisions: 2 }), [
      planeStrain({ on: "b", material: steel() }),
      support({ on: "b.yMin", uy: 0 }),
      load({ on: { at: [0, 0] }, force: [0.01, 0] }),
      fuse,
    ]);
    expect(await messageOf(model)).toMatch(/after time 0\.(6|599).*the body in "b" is free to move along x/);
  });
});
