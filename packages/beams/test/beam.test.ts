import { load, planeStress } from "@fe/elements";
import { vonMises } from "@fe/materials";
import { join, line, mapNodes, rectangle } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { describe, expect, test } from "vitest";
import { beam } from "../src/index.ts";
import { clamp, pin, reader, SHEAR, solve, steel, YOUNG } from "./support.ts";

const section = { shape: "general", area: 0.5, iy: 0.02, iz: 0.05, torsion: 0.03, shearAreaY: 0.4, shearAreaZ: 0.3 };
const rod = (divisions, to = [2, 0, 0], cell = "SEG2") => line({ name: "rod", to, divisions, cell });
const [ROOT, TIP] = [
  [0, 0, 0],
  [2, 0, 0],
];

describe.each([
  ["euler", 0],
  ["timoshenko", 1],
])("%s", (formulation, shears) => {
  const member = (more) => beam({ on: "rod", material: steel, section, formulation, ...more });
  const bend = async (mesh, loads, more, root = ROOT) =>
    reader(await solve(mesh, [member(more), clamp({ at: root }), ...loads.map(load)]));

  test.each([1, 3])("%i cells are exact under end loads", async (cells) => {
    const at = await bend(rod(cells), [{ on: { at: TIP }, force: [1, 2, 3], moment: [4, 0, 0] }]);
    expect(at("displacement", "x", TIP)).toBeCloseTo(2 / (YOUNG * 0.5), 12);
    expect(at("displacement", "y", TIP)).toBeCloseTo(16 / (3 * YOUNG * 0.05) + (shears * 4) / (SHEAR * 0.4), 12);
    expect(at("displacement", "z", TIP)).toBeCloseTo(24 / (3 * YOUNG * 0.02) + (shears * 6) / (SHEAR * 0.3), 12);
    expect(at("rotation", "x", TIP)).toBeCloseTo(8 / (SHEAR * 0.03), 12);
    for (const [k, value] of [1, 2, 3, 4, -6, 4].entries())
      expect(at(k < 3 ? "sectionForce" : "sectionMoment", "xyz"[k % 3], ROOT)).toBeCloseTo(value, 10);
  });

  test("one cell is exact under a load that grows with the square, and so are its section forces", async () => {
    const at = await bend(rod(1), [{ on: "rod", traction: [0, ({ x }) => x * x, 0] }]);
    // ∫ x² · x² (3 L − x) / 6 EI dx, and ∫ x² · x / GA dx.
    const exact = (13 * 2 ** 6) / (180 * YOUNG * 0.05) + (shears * 4) / (SHEAR * 0.4);
    expect(at("displacement", "y", TIP)).toBeCloseTo(exact, 12);
    expect(at("sectionForce", "y", ROOT)).toBeCloseTo(8 / 3, 11);
    expect(at("sectionMoment", "z", ROOT)).toBeCloseTo(4, 11);
    expect(at("sectionMoment", "z", TIP)).toBeCloseTo(0, 11);
  });

  test("a clamped beam under its weight has its end moments, and the stresses of those", async () => {
    const round = { shape: "circle", radius: 0.2, wall: 0.05 };
    const terms = [member({ section: round }), clamp({ at: [ROOT, TIP] }), load({ gravity: [0, -3, 4] })];
    const result = await solve(rod(2), terms);
    const [area, inertia] = [Math.PI * (0.2 ** 2 - 0.15 ** 2), (Math.PI * (0.2 ** 4 - 0.15 ** 4)) / 4];
    const moment = (2 * 5 * area * 4) / 12;
    expect(result.probe({ field: "maxNormalStress", reduce: "max" })).toBeCloseTo((moment * 0.2) / inertia, 8);
    expect(reader(result)("minNormalStress", undefined, [1, 0, 0])).toBeCloseTo((-moment * 0.1) / inertia, 8);
    expect(result.probe({ field: "sectionMomentEnd", component: "z", reduce: "min" })).toBeCloseTo(-0.6 * moment, 10);
  });

  test("a cone of one cell is exact", async () => {
    const cone = { shape: "circle", radius: ({ x }) => 0.3 - 0.1 * x };
    const at = await bend(rod(1), [{ on: { at: TIP }, force: [1, 1, 0] }], { section: cone });
    const cowper = (6 * 1.25) / (7 + 6 * 0.25);
    const compliance = 2 / (Math.PI * 0.3 * 0.1);
    expect((at("displacement", "x", TIP) * YOUNG) / compliance).toBeCloseTo(1, 10);
    const exact = (4 * 8) / (3 * YOUNG * Math.PI * 0.3 ** 3 * 0.1) + (shears * compliance) / (SHEAR * cowper);
    expect(at("displacement", "y", TIP) / exact).toBeCloseTo(1, 10);
  });

  test.each([
    ["SEG2", { centre: [0, 0, 0] }],
    ["SEG3", {}],
  ])("a quarter ring of one %s has Castigliano's deflections", async (cell, more) => {
    const quarter = mapNodes(rod(1, [Math.PI / 2, 0, 0], cell), ([s]) => [3 * Math.cos(s), 3 * Math.sin(s), 0]);
    const at = await bend(quarter, [{ on: { at: [0, 3, 0] }, force: [0, 1, 1] }], more, [3, 0, 0]);
    const eighth = (3 * Math.PI) / 4;
    const inPlane = eighth * (9 / (YOUNG * 0.05) + 1 / (YOUNG * 0.5) + shears / (SHEAR * 0.4));
    const across =
      (9 * eighth) / (YOUNG * 0.02) + (27 * (eighth - 2)) / (SHEAR * 0.03) + (2 * eighth * shears) / (SHEAR * 0.3);
    expect(at("displacement", "y", [0, 3, 0])).toBeCloseTo(inPlane, 10);
    expect(at("displacement", "z", [0, 3, 0])).toBeCloseTo(across, 10);
  });

  test("a force twists the beam unless it passes through the shear centre", async () => {
    const channel = { section: { ...section, shearCentre: [0.25, 0] } };
    const twistUnder = async (torque) =>
      (await bend(rod(2), [{ on: { at: TIP }, force: [0, 0, 1], moment: [torque, 0, 0] }], channel))(
        "rotation",
        "x",
        TIP,
      );
    expect(await twistUnder(0)).toBeCloseTo((-0.25 * 2) / (SHEAR * 0.03), 12);
    expect(await twistUnder(0.25)).toBeCloseTo(0, 12);
  });

  test("heat that grows along a held beam presses it by its mean", async () => {
    const terms = [member(), clamp({ at: [ROOT, TIP] }), load({ on: "rod", temperatureRise: ({ x }) => 3 * x * x })];
    expect(reader(await solve(rod(2), terms))("sectionForce", "x", ROOT)).toBeCloseTo(-YOUNG * 0.5 * 1e-3 * 4, 10);
  });

  test.each([
    [[0, 0, 2], {}, "y", 0.05],
    [[0, 0, 2], {}, "x", 0.02],
    [[0, 2, 0], {}, "z", 0.02],
    [[0, 2, 0], { roll: 90 }, "z", 0.05],
    [[0, 2, 0], { yAxis: [0, 1, 1] }, "z", 0.05],
  ])("along %j and with %j, it bends along %s by the inertia %f", async (tip, more, axis, inertia) => {
    const at = await bend(
      rod(1, tip),
      [{ on: { at: tip }, force: ["x", "y", "z"].map((one) => Number(one === axis)) }],
      more,
    );
    expect(at("displacement", axis, tip)).toBeCloseTo(
      8 / (3 * YOUNG * inertia) + (shears * 2) / (SHEAR * (inertia > 0.03 ? 0.4 : 0.3)),
      12,
    );
  });
});

test("a roll is right-handed", async () => {
  const terms = [beam({ on: "rod", material: steel, section, roll: 30 }), clamp({ at: ROOT })];
  const at = reader(await solve(rod(1), [...terms, load({ on: { at: TIP }, force: [0, 0, 1] })]));
  expect(at("sectionForce", "y", ROOT)).toBeCloseTo(0.5, 10);
});

test("in a plane model it moves in the plane", async () => {
  const mesh = join([rod(2), rectangle({ name: "wall", from: [3, 0], to: [4, 1], divisions: 1 })]);
  const parts = [beam({ on: "rod", material: steel, section }), planeStress({ on: "wall", material: steel })];
  const supports = [pin({ at: ROOT }), support({ on: { at: TIP }, uy: 0 }), pin("wall")];
  const at = reader(await solve(mesh, [...parts, ...supports, load({ on: "rod", traction: [0, 1] })]));
  expect(at("displacement", "y", [1, 0, 0])).toBeCloseTo((5 * 16) / (384 * YOUNG * 0.05), 12);
  await expect(solve(mesh, [...parts, ...supports, load({ on: "rod", distributedMoment: [1, 0, 0] })])).rejects.toThrow(
    "in a two-dimensional model, a moment must be about z",
  );
});

test.each([
  [{ kinematics: "large-rotation" }, /does not support the kinematics "large-rotation"/],
  [{ material: vonMises({ young: 1, poisson: 0, hardening: "isotropic", yield: 1 }) }, /does not support plasticity/],
  [{ material: { ...steel, stateSize: 1 } }, /must be linear, and have no history/],
  [{ section: { shape: "rectangle", sizeY: 1 } }, /a rectangle section needs sizeZ/],
  [{ section: { shape: "general", area: 1 } }, /needs iy/],
  [{ section: { ...section, shearAreaZ: undefined }, formulation: "timoshenko" }, /needs shearAreaZ/],
  [{ section: { shape: "circle", radius: ({ x }) => 1 - x } }, /radius is -.* must be positive/],
  [{ section: { shape: "circle", radius: 1, wall: 2 } }, /wall is 2/],
  [{ yAxis: [1, 0, 0] }, /element 1: the x and y axes are parallel/],
  [{ yAxis: [0, 1, 0], roll: 5 }, /roll needs/],
  [{ centre: [0, 5, 0] }, /element 1: its nodes do not lie equally far/],
])("%j is refused", (more, message) => {
  expect(() => createModel(rod(1), [beam({ on: "rod", material: steel, section, ...more })])).toThrow(message);
});
