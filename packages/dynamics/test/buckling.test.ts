import { beam } from "@fe/beams";
import { load, planeStrain, solid } from "@fe/elements";
import { box, line, rectangle, ring } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";
import { plate, shell } from "@fe/shells";
import { expect, test } from "vitest";
import { solveBuckling, withImperfection } from "../src/index.ts";
import { clamp, expectNear, rubber } from "./support.ts";

const material = rubber({ expansion: 1e-3 });
const factors = async (mesh, terms, modes) =>
  (await solveBuckling(createModel(mesh, terms), { modes })).modes.map((mode) =>
    mode.probe({ field: "bucklingFactor" }),
  );
const rod = line({ name: "rod", to: [1, 0, 0], divisions: 20 });
const member = (section) => beam({ on: "rod", material, section, formulation: "euler" });
const blade = { shape: "general", area: 1, iy: 1e-2, iz: 1e-5, torsion: 4e-5 };

test.each([1, -1e6])("a column has Euler's loads, whatever the size and the sign of the load %d", async (force) => {
  const terms = [member(blade), clamp("rod.start"), load({ on: "rod.end", force: [-force, 0, 0] })];
  expectNear(
    await factors(rod, terms, 2),
    [1, 9].map((n) => (n * Math.PI ** 2 * 1e-3) / (4 * force)),
    1e-4,
  );
});

test("a held column buckles under heat", async () => {
  const terms = [
    member({ ...blade, iy: 2e-5 }),
    clamp(["rod.start", "rod.end"]),
    load({ on: "rod", temperatureRise: 1 }),
  ];
  expectNear(await factors(rod, terms), [(4 * Math.PI ** 2 * 1e-5) / 1e-3], 1e-3);
});

test("a deep cantilever tips over under Prandtl's load, in either direction", async () => {
  const terms = [member(blade), clamp("rod.start"), load({ on: "rod.end", force: [0, 0, 1] })];
  const exact = 4.013 * Math.sqrt(1e-3 * 50 * 4e-5);
  expectNear(
    (await factors(rod, terms, 2)).sort((a, b) => a - b),
    [-exact, exact],
    5e-3,
  );
});

test("a solid column has Euler's load", async () => {
  const mesh = box({ name: "b", to: [1, 0.02, 0.01], divisions: [20, 1, 1], cell: "HEXA20" });
  const terms = [
    solid({ on: "b", material }),
    support({ on: "b.xMin", ux: 0, uy: 0, uz: 0 }),
    load({ on: "b.xMax", pressure: 1 }),
  ];
  expectNear(
    await factors(mesh, terms, 2),
    [1, 4].map((n) => (n * Math.PI ** 2 * 1e-2) / 48),
    2e-3,
  );
});

test.each([
  ["shell", "QUAD8", 8, (options) => shell(options)],
  ["turning shell", "QUAD8", 8, (options) => shell({ ...options, kinematics: "large-rotation" })],
  ["dkt", "TRIA3", 24, (options) => plate({ ...options, formulation: "dkt" })],
  ["q4g", "QUAD4", 24, (options) => plate({ ...options, formulation: "q4g" })],
])("a square %s has Bryan's load", async (_, cell, divisions, part) => {
  const terms = [
    part({ on: "s", material, thickness: 0.002 }),
    support({ on: ["s.xMin", "s.xMax", "s.yMin", "s.yMax"], uz: 0 }),
    support({ on: ["s.xMin", "s.xMax"], rx: 0 }),
    support({ on: ["s.yMin", "s.yMax"], ry: 0 }),
    support({ on: "s.xMin", ux: 0 }),
    support({ on: "s.yMin", uy: 0 }),
    load({ on: "s.xMax", traction: [-1, 0, 0] }),
  ];
  const exact = (4 * Math.PI ** 2 * 100 * 0.002 ** 3) / 12;
  expectNear(await factors(rectangle({ name: "s", to: [1, 1], divisions, cell }), terms), [exact], 0.01);
});

test.each([
  [true, 3],
  [false, 4],
])("a ring under a pressure that follows (%s) buckles at %d EI / R³", async (follower, multiple) => {
  const mesh = ring({ name: "r", radii: [0.995, 1.005], angles: [0, 90], divisions: [1, 60], cell: "QUAD8" });
  const terms = [
    planeStrain({ on: "r", material }),
    support({ on: "r.start", uy: 0 }),
    support({ on: "r.end", ux: 0 }),
    load({ on: "r.outer", pressure: 1, follower }),
  ];
  expectNear(await factors(mesh, terms), [(multiple * 1e-4) / 12], 0.01);
});

test("a mode as the imperfection of an arc-length run grows as Southwell says", async () => {
  const straight = rectangle({ name: "c", from: [0, -0.005], to: [1, 0.005], divisions: [30, 1], cell: "QUAD8" });
  const terms = [
    planeStrain({ on: "c", material, kinematics: "large-rotation" }),
    support({ on: "c.xMin", ux: 0, uy: 0 }),
    load({ on: "c.xMax", traction: [-1e-3, 0] }),
  ];
  const [mode] = (await solveBuckling(createModel(straight, terms))).modes;
  const model = createModel(withImperfection(mode, 1e-3), terms);
  const result = await solveStatic(model, {
    times: [0, { to: 1, steps: 4 }],
    control: { type: "arc-length", length: 2e-3 },
  });
  const sway = result.probe({ field: "displacement", component: "y", reduce: "max" });
  const share = result.probe({ field: "loadFactor" }) / mode.probe({ field: "bucklingFactor" });
  expect(share).toBeGreaterThan(0.7);
  expectNear(share, sway / (sway + 1e-3), 2e-3);
});

test("a model that is free, or that nothing stresses, is refused", async () => {
  await expect(factors(rod, [member(blade), clamp("rod.start")])).rejects.toThrow(/nothing is stressed/);
  await expect(factors(rod, [member(blade), load({ on: "rod.end", force: [-1, 0, 0] })])).rejects.toThrow(/free/);
});
