import { elastic, mooneyRivlin, neoHookean, transverselyIsotropic, vonMises } from "@fe/materials";
import { box, rectangle, ring } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";
import { describe, expect, test } from "vitest";
import { axisymmetric, load, planeStrain, planeStress, solid } from "../src/index.ts";

const solve = (mesh, terms, steps = 5) => solveStatic(createModel(mesh, terms), { times: [0, { to: 1, steps }] });
const mean = (result, field, component) => result.probe({ field, component, reduce: "mean" });

describe.each([
  [solid, "HEXA8", {}],
  [solid, "HEXA8", { integration: "reduced" }],
  [solid, "PENTA15", { formulation: "mixed" }],
  [planeStress, "QUAD4", { integration: "reduced" }],
  [planeStress, "TRIA6", {}],
  [axisymmetric, "QUAD8", { formulation: "mixed" }],
])("a bar stretched by half, as %o on %s with %j", (element, cell, options) => {
  const mesh =
    element === solid
      ? box({ name: "b", to: [1, 1, 1], divisions: 1, cell })
      : rectangle({ name: "b", to: [1, 1], divisions: 2, cell });
  const pull = (material, kinematics) =>
    solve(mesh, [
      element({ on: "b", material, kinematics, ...options }),
      support({ on: "b.xMin", ux: 0 }),
      support({ on: "b.yMin", uy: 0 }),
      support({ on: "b.yMax", uy: ({ t }) => t / 2 }),
      ...(element === solid ? [support({ on: "b.zMin", uz: 0 })] : []),
    ]);

  test("has the Cauchy stress of Saint Venant and Kirchhoff", async () => {
    const result = await pull(elastic({ young: 100, poisson: 0.2 }), "large-rotation");
    expect(mean(result, "stress", "yy")).toBeCloseTo((1.5 * 62.5) / (1 - 0.4 * 0.625), 5);
  });

  test("follows a tensile curve in logarithmic strain", async () => {
    const curve = [
      [0.01, 1],
      [0.2, 2],
      [0.7, 3],
    ];
    const result = await pull(vonMises({ young: 100, poisson: 0.2, hardening: "isotropic", curve }), "large-strain");
    const kirchhoff = 2 + 2 * (Math.log(1.5) - 0.2);
    expect(mean(result, "stress", "yy")).toBeCloseTo(kirchhoff / Math.exp(0.006 * kirchhoff), 6);
    expect(mean(result, "equivalentPlasticStrain")).toBeCloseTo(Math.log(1.5) - kirchhoff / 100, 6);
    expect(mean(result, "plasticStrain", "xx")).toBeCloseTo(-mean(result, "equivalentPlasticStrain") / 2, 6);
  });

  test("follows Mooney and Rivlin", async () => {
    const result = await pull(mooneyRivlin({ c10: 3, c01: 1, bulk: 1e6 }));
    expect(mean(result, "stress", "yy")).toBeCloseTo(2 * (1.5 ** 2 - 1 / 1.5) * (3 + 1 / 1.5), 3);
  });
});

test("a follower pressure inflates a rubber tube as Rivlin's solution says", async () => {
  // With inner and outer stretches a and b: p = μ (ln(a / b) + (b⁻² − a⁻²) / 2).
  const [a, b] = [1.8, Math.sqrt(4 + 1.8 ** 2 - 1) / 2];
  const pressure = Math.log(a / b) + (b ** -2 - a ** -2) / 2;
  const result = await solve(rectangle({ name: "b", from: [1, 0], to: [2, 1], divisions: [6, 1], cell: "QUAD8" }), [
    axisymmetric({ on: "b", material: neoHookean({ shear: 1, bulk: 1e5 }), formulation: "mixed" }),
    support({ on: "b", uy: 0 }),
    load({ on: "b.xMin", pressure: ({ t }) => pressure * t, follower: true }),
  ]);
  expect(result.probe({ field: "displacement", component: "x", on: "b.xMin", reduce: "mean" })).toBeCloseTo(0.8, 3);
});

test("axes that vary wind fibres around a ring, as fixed axes do in axisymmetry", async () => {
  const material = transverselyIsotropic({ youngX: 100, youngY: 10, poissonXY: 0.3, poissonYZ: 0.4, shearXY: 5 });
  const widening = (result) => result.probe({ field: "displacement", component: "x", on: { at: [1, 0] } });
  const wound = await solve(
    ring({ name: "b", radii: [1, 2], angles: [0, 90], divisions: 8, cell: "QUAD9" }),
    [
      planeStrain({
        on: "b",
        material,
        axes: [
          [({ y }) => -y, ({ x }) => x],
          [0, 0, 1],
        ],
      }),
      support({ on: ["b.start", "b.end"], normal: 0 }),
      load({ on: "b.inner", pressure: 1 }),
    ],
    1,
  );
  const revolved = await solve(
    rectangle({ name: "b", from: [1, 0], to: [2, 1], divisions: [8, 1], cell: "QUAD9" }),
    [
      axisymmetric({
        on: "b",
        material,
        axes: [
          [0, 0, 1],
          [1, 0],
        ],
      }),
      support({ on: "b", uy: 0 }),
      load({ on: "b.xMin", pressure: 1 }),
    ],
    1,
  );
  expect(widening(wound) / widening(revolved)).toBeCloseTo(1, 3);
});

test("options that do not go together are refused", () => {
  const mesh = rectangle({ name: "b", to: [1, 1], divisions: 1 });
  const material = neoHookean({ shear: 1, bulk: 10 });
  const build = (element, options) => () => createModel(mesh, [element({ on: "b", material, ...options })]);
  expect(build(planeStrain, { kinematics: "small" })).toThrow('needs the kinematics "large-strain"');
  expect(build(planeStrain, { formulation: "mixed" })).toThrow("need quadratic cells");
  expect(build(planeStress, { formulation: "mixed" })).toThrow("plane stress");
});
