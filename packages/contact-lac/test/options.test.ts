import { load, planeStrain } from "@fe/elements";
import { addCellGroup, join } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";
import { describe, expect, test } from "vitest";
import { lacContact, tieLink } from "../src/index.ts";
import { material, near, piece, press, range, zone } from "./support.ts";

const stressOf = (result) => range(result, "stress", { component: "yy" });

describe.each(["QUAD4", "HEXA8"])("on %s", (cell) => {
  test.each([
    ["smoothNormals", { smoothNormals: true }, 0, -10],
    ["the slave's normal", { normal: "slave" }, 0, -10],
    ["a direction", { direction: [0, 1] }, 0.01, -5],
    ["geometryUpdates", { geometryUpdates: 2 }, 0.01, -5],
    ["a skin", { skin: 0.01 }, 0.01, -10],
    ["a skin that grows", { skin: ({ t }) => 0.02 * t }, 0, -20],
    ["an overlap", {}, -0.04, -30],
    ["an overlap deeper than the search would look", { removeOverlap: true }, -0.7, -10],
    ["removeOverlap", { removeOverlap: true }, -0.04, -10],
    ["removeOverlap across a gap", { removeOverlap: true }, 0.01, -5],
    ["a master beyond the searchDistance", { searchDistance: 0.005, sliding: "small" }, 0.01, 0],
  ])("%s gives the uniform stress of the closed form", async (_, options, gap, stress) => {
    expect(stressOf(await press(cell, cell, options, { gap }))).toEqual(near([stress, stress], 2));
  });

  test("a dragged block bears Coulomb's limit, and reports its slip", async () => {
    const motion = { uy: -0.002, ux: ({ t }) => 0.05 * (t - 1) };
    const result = await press(cell, cell, { friction: 0.1 }, { motion, times: [0, 1, 2, 3] });
    const [along, across] = ["X", "Y"].map((axis) => result.probe({ field: `contact.force${axis}` }));
    expect(along / across).toBeCloseTo(-0.1, 2);
    expect(range(result, "slip")).toEqual(near([0.1, 0.1], 2));
    expect(result.probe({ field: "patchForce", component: "x", reduce: "sum" })).toBeCloseTo(along, 10);
    expect(result.probe({ field: "reaction", component: "x", on: "top.yMax", reduce: "sum" })).toBeCloseTo(-along, 7);
  });
});

test("a bilateral zone pulls, and any other opens", async () => {
  const pull = (options) => press("QUAD4", "TRIA6", options, { motion: { uy: 0.02 } });
  expect(stressOf(await pull({ bilateral: true }))).toEqual(near([10, 10], 6));
  const open = await pull({});
  expect([...range(open, "gap"), ...range(open, "patchGap")]).toEqual(near([0.02, 0.02, 0.02, 0.02], 9));
  expect(open.probe({ field: "contact.area" })).toBe(0);
});

test("a face with an excluded node takes no part, and one without friction bears no shear", async () => {
  const corner = { at: [0, 0], of: "top" };
  const motion = { ux: 0.001 };
  const without = await press("QUAD4", "QUAD4", { exclude: corner });
  expect(without.probe({ field: "patchPressure", reduce: "min" })).toBe(0);
  expect(without.probe({ field: "contact.area" })).toBeLessThan(0.9);
  const smooth = await press("QUAD4", "QUAD4", { friction: 0.5, excludeFriction: "top", sliding: "small" }, { motion });
  expect(smooth.probe({ field: "contact.forceX" })).toBeCloseTo(0, 9);
});

test("a partly covered face bears the force of a narrow master where that is", async () => {
  const mesh = join([
    piece("base", "QUAD4", [0.1, -1], [0.3, 0], [2, 4]),
    piece("top", "QUAD4", [0, 0], [1, 1], [1, 1]),
  ]);
  const model = createModel(mesh, [
    planeStrain({ on: ["top", "base"], material }),
    support({ on: "base.yMin", ux: 0, uy: 0 }),
    support({ on: "top.yMax", ux: 0, uy: -0.001 }),
    lacContact({ ...zone, sliding: "small" }),
  ]);
  const result = await solveStatic(model);
  const total = result.probe({ field: "contact.force" });
  expect(result.probe({ field: "contactNormalForce", on: { at: [1, 0] } }) / total).toBeCloseTo(0.2, 10);
  expect(result.probe({ field: "reaction", component: "y", on: "base.yMin", reduce: "sum" })).toBeCloseTo(total, 10);
});

test("a block that only friction holds falls across a gap, and stays under a push within the cone", async () => {
  const mesh = join([
    piece("base", "QUAD4", [-1, -1], [2, 0], [7, 2]),
    piece("top", "QUAD4", [0, 0.7], [1, 1], [4, 2]),
  ]);
  const model = createModel(mesh, [
    planeStrain({ on: ["top", "base"], material }),
    support({ on: "base.yMin", ux: 0, uy: 0 }),
    load({ on: "top.yMax", traction: [({ t }) => 0.2 * (t - 1), -1] }),
    lacContact({ ...zone, friction: 0.4 }),
  ]);
  const result = await solveStatic(model, { times: [0, 1, 2] });
  expect(["X", "Y"].map((axis) => result.probe({ field: `contact.force${axis}` }))).toEqual(near([-0.2, 1], 7));
  expect(result.probe({ field: "displacement", component: "x", on: "top", reduce: "max" })).toBeLessThan(0.005);
});

test("a tie on a supported border passes a shear, and leaves the supports their nodes", async () => {
  const mesh = join([piece("base", "QUAD4", [0, -1], [1, 0], [3, 2]), piece("top", "TRIA6", [0, 0], [1, 1], [4, 2])]);
  const model = createModel(addCellGroup(mesh, { name: "both", of: ["top", "base"] }), [
    planeStrain({ on: "both", material }),
    support({ on: "base.yMin", ux: 0 }),
    support({ on: ["base.yMin", "base.xMin", "base.xMax", "top.xMin", "top.xMax", "top.yMax"], uy: 0 }),
    load({ on: "top.yMax", traction: [5, 0] }),
    tieLink(zone),
  ]);
  expect(range(await solveStatic(model), "stress", { component: "xy" })).toEqual(near([5, 5], 9));
});

test.each([
  [{ pairing: "nearest-node" }, "nearest-node pairing needs"],
  [{ slave: { at: [0, 0], of: "top" } }, "holds no faces"],
  [{ exclude: { of: "top", except: { at: [0, 0], of: "top" } } }, "has an excluded node"],
  [{ normal: [0, -1] }, "the normal points into the master"],
  [{ excludeFriction: "top" }, "excludeFriction needs friction"],
  [{ tresca: 1 }, "tresca needs the continuous formulation"],
  [{ algorithm: "penalty" }, "algorithm needs the discrete or the continuous formulation"],
  [tieLink({ slave: "top.yMax", master: "base.yMax" }), 'no face of "top.yMax" lies on "base.yMax"'],
])("%j is refused", async (options, message) => {
  await expect((async () => press("QUAD4", "QUAD4", options))()).rejects.toThrow(message);
});

test.each([
  [{ edgeExtension: 0.1 }, "no use for edgeExtension"],
  [{ master: "base.yMin" }, "turns its back"],
])("%j brings a warning", async (options, message) => {
  const warnings = [];
  await press("QUAD4", "QUAD4", options, { onWarning: (text) => warnings.push(text) });
  expect(warnings).toEqual([expect.stringContaining(message)]);
});
