import { elastic, vonMises } from "@fe/materials";
import { block, extrude, rectangle, ring } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";
import { describe, expect, test } from "vitest";
import { load, planeStrain, planeStress, solid } from "../src/index.ts";

const poisson = 0.4999;

/** A section in plane strain or, for a solid, swept into one layer of cells that cannot move along z. */
function slice(section, { inSpace, ...options }, material) {
  if (!inSpace) return { mesh: section, terms: [planeStrain({ on: "b", material, ...options })] };
  const terms = [solid({ on: "b", material, ...options }), support({ on: "b", uz: 0 })];
  return { mesh: extrude(section, { by: [0, 0, 1], divisions: 1 }), terms };
}

/** The rise of the upper corner of Cook's membrane. */
async function cook(cell, divisions, options) {
  const section = block({
    name: "b",
    points: [
      [0, 0],
      [48, 44],
      [48, 60],
      [0, 44],
    ],
    divisions,
    cell,
  });
  const { mesh, terms } = slice(section, options, elastic({ young: 250, poisson }));
  const shear = load({ on: "b.uMax", traction: [0, 100 / 16, 0].slice(0, options.inSpace ? 3 : 2) });
  const result = await solveStatic(createModel(mesh, [...terms, support({ on: "b.uMin", ux: 0, uy: 0 }), shear]));
  return result.probe({ field: "displacement", component: "y", on: { at: [48, 60, 0] } });
}

/** A quarter of a tube with the radii 1 and 2. */
function tube(cell, divisions, options, material, inside, steps = 1) {
  const { mesh, terms } = slice(
    ring({ name: "b", radii: [1, 2], angles: [0, 90], divisions, cell }),
    options,
    material,
  );
  const cuts = [support({ on: "b.start", uy: 0 }), support({ on: "b.end", ux: 0 })];
  return solveStatic(createModel(mesh, [...terms, ...cuts, inside]), { times: [0, { to: 1, steps }] });
}

const FREE_OF_LOCKING = [
  ["QUAD4", 32, { integration: "reduced" }],
  ["QUAD4", 32, { integration: "reduced", inSpace: true }],
  ["TRIA6", 16, { formulation: "mixed" }],
  ["QUAD8", 16, { formulation: "mixed" }],
  ["QUAD9", 16, { formulation: "mixed" }],
  ["TRIA6", 16, { formulation: "mixed", inSpace: true }],
  ["QUAD8", 16, { formulation: "mixed", inSpace: true }],
];

describe.each(FREE_OF_LOCKING)("%s, %i a side, %j", (cell, divisions, options) => {
  test("Cook's membrane comes within 2 % of the converged 7.77", async () => {
    expect(Math.abs((await cook(cell, divisions, options)) / 7.77 - 1)).toBeLessThan(0.02);
  });

  test("a thick cylinder has Lamé's displacement and axial stress", async () => {
    const result = await tube(
      cell,
      divisions / 2,
      options,
      elastic({ young: 1, poisson }),
      load({ on: "b.inner", pressure: 3 }),
    );
    const widening = result.probe({ field: "displacement", component: "x", on: { at: [1, 0, 0] } });
    expect(widening / ((1 + poisson) * (5 - 2 * poisson))).toBeCloseTo(1, 2);
    for (const reduce of ["min", "max"]) {
      expect(Math.abs(result.probe({ field: "stress", component: "zz", reduce }) - 2 * poisson)).toBeLessThan(0.05);
    }
  });

  test("a plastic cylinder flows at its limit pressure", async () => {
    const material = vonMises({ young: 1000, poisson: 0.3, hardening: "isotropic", yield: 1 });
    const bore = support({ on: "b.inner", ux: ({ x, t }) => 0.2 * t * x, uy: ({ y, t }) => 0.2 * t * y });
    const result = await tube(cell, divisions / 4, options, material, bore, 8);
    const hoop = -result.probe({ field: "internalForce", component: "y", on: "b.start", reduce: "sum" });
    expect(Math.abs(hoop / ((2 / Math.sqrt(3)) * Math.LN2) - 1)).toBeLessThan(0.1);
  });
});

test("refinement confirms the reference of Cook's membrane, and plain QUAD4 cells lock on it", async () => {
  const [a, b, c] = [
    await cook("QUAD9", 16, { formulation: "mixed" }),
    await cook("QUAD9", 32, { formulation: "mixed" }),
    await cook("QUAD9", 64, { formulation: "mixed" }),
  ];
  expect(c - (c - b) ** 2 / (c - 2 * b + a)).toBeCloseTo(7.77, 2);
  expect(await cook("QUAD4", 32, {})).toBeLessThan(4);
});

test("the hourglass stiffness yields with the material, so a bent beam reaches its plastic moment", async () => {
  const material = vonMises({ young: 1000, poisson: 0.3, hardening: "isotropic", yield: 1 });
  const model = createModel(rectangle({ name: "b", from: [0, -1], to: [2, 1], divisions: [1, 8] }), [
    planeStress({ on: "b", material, integration: "reduced" }),
    support({ on: "b.xMin", ux: 0 }),
    support({ on: { at: [0, 0] }, uy: 0 }),
    support({ on: "b.xMax", ux: ({ y, t }) => 0.2 * y * t }),
  ]);
  const { values } = (await solveStatic(model, { times: [0, { to: 1, steps: 100 }] })).field("reaction");
  const { coordinates } = model.mesh;
  const moment = values.reduce(
    (sum, force, k) => sum + (k % 3 === 0 && coordinates[k] > 1 ? force * coordinates[k + 1] : 0),
    0,
  );
  // With the elastic hourglass stiffness it would be twice as much.
  expect(Math.abs(moment - 1)).toBeLessThan(0.2);
});
