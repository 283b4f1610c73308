import { axisymmetric, planeStrain, solid } from "@fe/elements";
import { join, mapNodes, rectangle, ring, translate } from "@fe/mesh";
import { support } from "@fe/model";
import { expect, test } from "vitest";
import { discreteContact } from "../src/index.ts";
import { fixed, material, press, range, solve, stack, total, zone } from "./support.ts";

test.each([
  ...["TRIA3", "TRIA6", "QUAD4", "QUAD8"].flatMap((cell) => [
    [cell, planeStrain],
    [cell, axisymmetric],
  ]),
  ...["TETRA4", "TETRA10", "PENTA6", "PENTA15", "HEXA8", "HEXA20", "HEXA27"].map((cell) => [cell, solid]),
])("matching %s blocks close a gap and pass on a uniform pressure (%o)", async (cell, element) => {
  const result = await solve(stack(cell, 0.01), [...press(element, -0.03), discreteContact(zone)]);
  for (const pressure of range(result, "contactPressure")) expect(pressure).toBeCloseTo(10, 6);
  for (const gap of range(result, "gap")) expect(gap).toBeCloseTo(0, 9);
  expect(result.probe({ field: "stress", component: "yy", reduce: "max" })).toBeCloseTo(-10, 6);
});

test("an overlap is pushed out, and contact lets go without tension, far from the origin too", async () => {
  const mesh = translate(stack("QUAD4", -0.02), { by: [1e6, -1e6] });
  const result = await solve(mesh, [...press(planeStrain, ({ t }) => 0.05 * (t - 1)), discreteContact(zone)], {
    times: [0, 1, 2],
    keep: "all",
  });
  expect(total(result, "y", "base.yMin", 1)).toBeCloseTo(10, 5);
  expect(range(result, "contactNormalForce")).toEqual([0, 0]);
  expect(range(result, "gap")[0]).toBeCloseTo(0.03, 8);
});

test("two zones in series share the squeeze, on one factorisation", async () => {
  const mesh = join([stack("QUAD4", 0), rectangle({ name: "cap", from: [0, 1], to: [1, 2], divisions: 2 })]);
  const result = await solve(
    mesh,
    [
      planeStrain({ on: ["base", "top", "cap"], material }),
      fixed("base.yMin"),
      support({ on: "top.xMin", ux: 0 }),
      support({ on: { at: [0, 0.5] }, uy: ({ t }) => -0.015 * t }),
      support({ on: "cap.yMax", ux: 0, uy: ({ t }) => -0.03 * t }),
      discreteContact(zone),
      discreteContact({ slave: "cap.yMin", master: "top.yMax" }),
    ],
    { times: [0, { to: 1, steps: 3 }] },
  );
  for (const pressure of range(result, "contactPressure")) expect(pressure).toBeCloseTo(10, 6);
  expect(result.stats.factorizations).toBe(1);
});

/** A soft slider on a fixed floor from x = 0 to 4. */
const slide = (shape, motion, options = {}, times = [0, 1]) => {
  const floor = mapNodes(rectangle({ name: "base", from: [0, -1], to: [4, 0], divisions: [8, 1] }), ([x, y]) => [
    x,
    y + shape(x),
  ]);
  const slider = mapNodes(rectangle({ name: "top", from: [0.2, 0], to: [1.2, 1], divisions: 2 }), ([x, y]) => [
    x,
    y + shape(x),
  ]);
  const terms = [planeStrain({ on: ["top", "base"], material }), fixed("base"), support({ on: "top.yMax", ...motion })];
  return solve(join([floor, slider]), [...terms, discreteContact({ ...zone, ...options })], { times, keep: "all" });
};

test("a slider keeps its force across many faces, and loses it beyond the edge", async () => {
  const result = await slide(() => 0, { ux: ({ t }) => t, uy: -0.01 }, {}, [0, { to: 2.5, steps: 7 }, 5]);
  for (const { time } of result.steps.slice(1, 8)) expect(total(result, "y", "base", time)).toBeCloseTo(10, 7);
  expect(total(result, "y", "base")).toBeCloseTo(0, 9);
});

test("edgeExtension decides whether a node beyond the border is held, and exclude frees a node", async () => {
  const carried = async (options) => {
    const result = await slide(() => 0, { ux: 2.9, uy: -0.001 }, options);
    return result.probe({ field: "contactNormalForce", on: { at: [1.2, 0] } });
  };
  // The front node stands 0.1 beyond a segment of 0.5, which is 0.4 in its reference coordinates.
  expect(await carried({})).toBeCloseTo(0.25, 9);
  expect(await carried({ edgeExtension: 0.3 })).toBe(0);
  expect(await carried({ exclude: ["top.xMax", "base"] })).toBe(0);
});

test("a frictionless slope pushes along its normal", async () => {
  const result = await slide((x) => 0.25 * x, { ux: 0.5, uy: 0.11 });
  expect(total(result, "x", "base") / total(result, "y", "base")).toBeCloseTo(-0.25, 8);
});

test("a node in a concave corner is held by both faces", async () => {
  const groove = mapNodes(rectangle({ name: "base", from: [-1, -2], to: [1, 0], divisions: [2, 1] }), ([x, y]) => [
    x,
    y + Math.abs(x),
  ]);
  const wedge = mapNodes(rectangle({ name: "top", from: [-0.5, 0], to: [0.5, 3], divisions: 2 }), ([x, y]) => [
    x + 0.002,
    y + 0.003 + (3 - y) * Math.abs(x),
  ]);
  const terms = [
    planeStrain({ on: ["top", "base"], material }),
    fixed("base"),
    support({ on: "top.yMax", ux: 0, uy: -0.05 }),
  ];
  const result = await solve(join([groove, wedge]), [...terms, discreteContact(zone)]);
  const tip = (component) => result.probe({ field: "displacement", component, on: { at: [0.002, 0.003] } });
  expect(tip("x")).toBeCloseTo(-0.002, 10);
  expect(tip("y")).toBeCloseTo(-0.003, 10);
});

test("smooth normals point at the centre of a faceted shaft, so a turned sleeve meets no torque", async () => {
  const torque = async (smoothNormals) => {
    const shaft = ring({ name: "shaft", radii: [0.5, 1], divisions: [1, 16] });
    const sleeve = ring({ name: "sleeve", radii: [0.95, 1.5], angles: [6, 366], divisions: [2, 16] });
    const terms = [planeStrain({ on: ["shaft", "sleeve"], material }), fixed(["shaft", "sleeve.outer"])];
    const result = await solve(join([shaft, sleeve]), [
      ...terms,
      discreteContact({ slave: "sleeve.inner", master: "shaft.outer", smoothNormals }),
    ]);
    const [{ values }, { coordinates }] = [result.field("displacement"), result.steps[0].mesh];
    return Math.max(
      ...values.map((_, k) => (k % 3 ? 0 : Math.abs(coordinates[k] * values[k + 1] - coordinates[k + 1] * values[k]))),
    );
  };
  expect(await torque(true)).toBeLessThan(1e-9);
  expect(await torque(false)).toBeGreaterThan(1e-3);
});
