import { solid } from "@fe/elements";
import { elastic, vonMises } from "@fe/materials";
import { box } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";
import { expect, test } from "vitest";
import { plasticityIndicators } from "../src/index.ts";

const steel = { young: 260, poisson: 0.3, yield: Math.sqrt(3), tangentModulus: 26 };

/** Follows shears in x-y and in x-z. The shear modulus is 100, and the shear stress yields at 1. */
function shear(path, material, options) {
  const model = createModel(box({ name: "cube", to: [1, 1, 1], divisions: 1 }), [
    plasticityIndicators(options),
    solid({ on: "cube", material }),
    support({ on: "cube", ux: ({ y, z, t }) => path[t - 1][0] * y + path[t - 1][1] * z, uy: 0, uz: 0 }),
  ]);
  return solveStatic(model, { times: [0, { to: path.length, steps: path.length }], keep: "all" });
}
const indicators = (result, time) =>
  ["unloading", "radialityLoss"].map((field) => result.probe({ field, time, reduce: "mean" }));
const stress = (result, time) => result.probe({ field: "stress", component: "xy", reduce: "mean", time });

test("a path that loads, unloads and then turns by a right angle shows each", async () => {
  const path = [
    [0.02, 0],
    [0.03, 0],
    [0.025, 0],
    [0.025, 0.001],
  ];
  const result = await shear(path, vonMises({ ...steel, hardening: "isotropic" }));
  const near = (values) => values.map((value) => expect.closeTo(value, 9));
  expect(indicators(result, 2)).toEqual(near([1 - stress(result, 1) / stress(result, 2), 0]));
  expect(indicators(result, 3)).toEqual(near([-0.5 / stress(result, 2), 0]));
  expect(indicators(result, 4)[1]).toBeCloseTo(1, 9);
  expect(result.probe({ field: "plasticity.unloading", time: 3 })).toBeCloseTo(-0.5 / stress(result, 2), 9);
});

test("a centred stress stays on the yield surface of kinematic hardening", async () => {
  const path = [
    [0.02, 0],
    [0.03, 0],
    [0.025, 0],
  ];
  const result = await shear(path, vonMises({ ...steel, hardening: "kinematic" }), { centred: true });
  expect(indicators(result, 2)[0]).toBeCloseTo(0, 9);
  expect(indicators(result, 3)[0]).toBeCloseTo(-0.5, 9);
});

test("they need a material that can yield", async () => {
  await expect(shear([[1, 0]], elastic(steel))).rejects.toThrow("no solid has a material that can yield");
});
