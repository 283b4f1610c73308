import { planeStrain, solid } from "@fe/elements";
import { neoHookean } from "@fe/materials";
import { join, mapNodes, ring, selectNodes, skin } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";
import { expect, test } from "vitest";
import { findContact, lacContact } from "../src/index.ts";
import { material, near, piece, range } from "./support.ts";

const rubber = (young) => neoHookean({ shear: young / 2.6, bulk: young / 1.2 });

/** A round die, ten times as stiff, is pressed into a slab by a quarter of its thickness, and dragged along it. */
async function iron(cell, options, steps) {
  const inSpace = cell === "HEXA8";
  const die = mapNodes(piece("die", cell, [-1, 0, 0.2], [1, 1, 0.8], [8, 2, 2]), ([x, y, z]) => [
    x + 2,
    y + (1 - y) * (1.2 - Math.sqrt(1.44 - x * x)),
    z,
  ]);
  const mesh = join([die, piece("slab", cell, [0, -1.2, 0], [8, 0, 1], inSpace ? [20, 3, 2] : [32, 5])]);
  const element = inSpace ? solid : planeStrain;
  const model = createModel(mesh, [
    element({ on: "die", material: rubber(10) }),
    element({ on: "slab", material: rubber(1) }),
    support({ on: "slab.yMin", ux: 0, uy: 0, uz: 0 }),
    support({ on: "die.yMax", ux: ({ t }) => 4 * Math.max(0, t - 1), uy: ({ t }) => -0.3 * Math.min(1, t), uz: 0 }),
    lacContact({ slave: "slab.yMax", master: "die.yMin", ...options }),
  ]);
  const forces = [];
  const onStep = (step) => {
    const on = "die.yMax";
    if (step.time >= 1.25)
      forces.push(["x", "y"].map((component) => step.probe({ field: "reaction", component, on, reduce: "sum" })));
  };
  await solveStatic(model, { times: [0, { to: 1, steps: 2 }, { to: 2, steps }], onStep });
  return forces;
}

test.each([
  ["QUAD4", { friction: 0.3 }],
  ["QUAD8", { friction: 0.3, slave: "die.yMin", master: "slab.yMax" }],
  ["QUAD4", {}],
  ["HEXA8", { friction: 0.2 }],
])("ironing on %s with %j runs to the end, against a steady drag", async (cell, options) => {
  const forces = await iron(cell, options, 20);
  const mean = (read) => forces.reduce((sum, force) => sum + read(force) / forces.length, 0);
  expect(Math.abs(mean(([x, y]) => -x / y) - (options.friction ?? 0))).toBeLessThan(0.03);
  for (const [, y] of forces) expect(y / mean((force) => force[1])).toBeCloseTo(1, 1);
});

test.each([
  ["QUAD8", 0],
  ["QUAD4", 0.3],
])("a ring of %s with friction %f is crushed onto itself, and its halves do not cross", async (cell, friction) => {
  const mesh = ring({ name: "ring", radii: [0.85, 1], divisions: cell === "QUAD8" ? [2, 48] : [3, 90], cell });
  const plate = (side) => ({ shape: "plane", through: [0, side], normal: [0, -side], uy: ({ t }) => -side * 0.86 * t });
  const model = createModel(mesh, [
    planeStrain({ on: "ring", material: rubber(1) }),
    ...[1, -1].map((side) =>
      lacContact({ name: `plate ${side}`, slave: "ring.outer", master: plate(side), friction: 0.3 }),
    ),
    lacContact({ name: "self", slave: "ring.inner", master: "ring.inner", friction }),
  ]);
  const result = await solveStatic(model, { times: [0, { to: 1, steps: 20 }] });
  const { values } = result.field("displacement");
  const heights = Array.from(selectNodes(mesh, "ring.inner"), (node) => {
    const y = mesh.coordinates[3 * node + 1];
    return Math.sign(y) * (y + values[3 * node + 1]);
  });
  expect(Math.min(...heights)).toBeGreaterThan(-0.003);
  expect(result.probe({ field: "self.normalForce" })).toBeGreaterThan(0.3 * result.probe({ field: "plate 1.force" }));
});

test.each(["QUAD4", "HEXA8"])("one surface over a stack of %s blocks keeps them all apart", async (cell) => {
  const blocks = [0, 1, 2].map((k) =>
    piece(`block ${k}`, cell, [0, 0.2 * k, 0], [1, 0.2 * k + 0.19, 1], [2 + k, 1, 4 - k]),
  );
  const model = createModel(skin(join(blocks), { name: "skin" }), [
    (cell === "QUAD4" ? planeStrain : solid)({ on: { all: true }, material }),
    support({ on: { all: true }, ux: 0, uz: 0 }),
    support({ on: "block 0.yMin", uy: 0 }),
    support({ on: "block 2.yMax", uy: -0.02 - 0.0057 }),
    lacContact({ slave: "skin", master: "skin" }),
  ]);
  expect(range(await solveStatic(model), "stress", { component: "yy" })).toEqual(near([-10, -10], 2));
});

test("the finer of two bodies is found to be the slave, and rigid faces are masters", async () => {
  const floor = piece("floor", "QUAD4", [-1, -2], [2, -1], [1, 1]);
  const given = join([
    piece("base", "QUAD4", [0, -1], [1, 0], [5, 2]),
    piece("top", "QUAD4", [0, 0], [1, 1], [2, 6]),
    floor,
  ]);
  const { mesh, zones, report } = findContact(given, { solids: ["top", "base"], rigid: "floor.yMax" });
  expect(report).toEqual([
    expect.stringMatching(/^"base" \(14 faces.* is slave to "top", "floor.yMax", and itself$/),
    expect.stringMatching(/^"top" \(16 faces.* is slave to "floor.yMax" and itself$/),
  ]);
  const model = createModel(mesh, [
    planeStrain({ on: ["top", "base"], material }),
    support({ on: ["top.xMin", "base.xMin"], ux: 0 }),
    support({ on: "top.yMax", uy: -0.02 }),
    ...zones.map(lacContact),
  ]);
  expect(range(await solveStatic(model), "stress", { component: "yy" })).toEqual(near([-10, -10], 6));
  expect(() => findContact(floor, { selfContact: false })).toThrow("no two bodies");
});
