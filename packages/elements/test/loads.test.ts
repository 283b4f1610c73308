import { elastic } from "@fe/materials";
import { addCellGroup, box, createMesh, join, line, mapNodes, rectangle } from "@fe/mesh";
import { checkTangent, createModel, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";
import { describe, expect, test } from "vitest";
import { axisymmetric, groundSpring, load, planeStress, pointMass, solid, spring } from "../src/index.ts";

const material = elastic({ young: 100, poisson: 0.25, density: 3, expansion: 0.01 });
const cube = box({ name: "b", to: [1, 2, 3], divisions: 2 });
const clamp = (on) => support({ on, ux: 0, uy: 0, uz: 0 });
const solve = (mesh, ...terms) => solveStatic(createModel(mesh, terms));
const expectSum = (result, field, expected) => {
  for (const [i, value] of expected.entries())
    expect(result.probe({ field, component: "xyz"[i], reduce: "sum" })).toBeCloseTo(value, 8);
};

describe("the supports return each load", () => {
  test.each([
    [{ on: "b.zMax", force: [1, 0, -2] }, [9, 0, -18]],
    [{ on: "b.zMax", traction: [({ y }) => y ** 2, 0, 1] }, [8 / 3, 0, 2]],
    [{ on: "b.xMin", pressure: ({ z, t }) => z * t }, [9, 0, 0]],
    [{ on: "b", bodyForce: [0, ({ x }) => x, 0] }, [0, 3, 0]],
    [{ gravity: [0, 0, -10] }, [0, 0, -180]],
    [{ spin: { speed: 2, axis: [0, 0, 5], through: [-1, 0, 7] } }, [18 * 4 * 1.5, 18 * 4, 0]],
  ])("%o on a solid", async (options, total) => {
    const result = await solve(cube, solid({ on: "b", material }), clamp("b.zMin"), load(options));
    expectSum(
      result,
      "reaction",
      total.map((force) => -force),
    );
    expectSum(result, "internalForce", [0, 0, 0]);
  });

  test("over the thickness of a sheet, and per radian of a ring", async () => {
    const mesh = rectangle({ name: "b", from: [1, 0], to: [3, 1], divisions: 3 });
    const loads = [clamp("b.yMin"), load({ on: "b.yMax", pressure: 5 }), load({ gravity: [0, -1] })];
    expectSum(await solve(mesh, planeStress({ on: "b", material, thickness: 0.1 }), ...loads), "reaction", [
      0,
      0.2 * 8,
    ]);
    const ring = await solve(mesh, axisymmetric({ on: "b", material }), ...loads);
    expect(ring.probe({ field: "reaction", component: "y", reduce: "sum" })).toBeCloseTo(4 * 8, 8);
  });
});

test("heat widens a free body without stress, and presses a held one", async () => {
  const heated = [solid({ on: "b", material }), load({ on: "b", temperatureRise: 2 })];
  const planes = [support({ on: "b.xMin", ux: 0 }), support({ on: "b.yMin", uy: 0 }), support({ on: "b.zMin", uz: 0 })];
  const free = await solve(cube, ...heated, ...planes);
  expect(free.probe({ field: "displacement", component: "z", reduce: "max" })).toBeCloseTo(0.06, 12);
  expect(free.probe({ field: "vonMises", reduce: "max" })).toBeCloseTo(0, 10);
  const held = await solve(cube, ...heated, clamp("b"));
  expect(held.probe({ field: "stress", component: "yy", reduce: "mean" })).toBeCloseTo(-200 * 0.02, 10);
});

describe("springs and masses", () => {
  const strut = line({ name: "s", to: [3, 4], divisions: 2 });
  const tip = (result, field, component) => result.probe({ field, component, on: "s.end" });

  test("springs in series add their compliances, in translation and rotation", async () => {
    const springs = spring({ on: "s", stiffness: [1, 2, 4, 8, 16, 32] });
    const fixed = support({ on: "s.start", ux: 0, uy: 0, uz: 0, rx: 0, ry: 0, rz: 0 });
    const result = await solve(strut, springs, fixed, load({ on: "s.end", force: [0, 1, 0], moment: [1, 0, 0] }));
    expect(tip(result, "displacement", "y")).toBeCloseTo(1, 12);
    expect(tip(result, "rotation", "x")).toBeCloseTo(0.25, 12);
    expect(tip(result, "rotation", "z")).toBeCloseTo(0, 12);
    expectSum(result, "reactionMoment", [-1, 0, 0]);
  });

  test("member axes follow the cell", async () => {
    const springs = spring({ on: "s", stiffness: [10, 1], axes: "member" });
    const result = await solve(strut, springs, clamp("s.start"), load({ on: "s.end", force: [3, 4] }));
    expect(tip(result, "displacement", "x")).toBeCloseTo(0.6, 12);
    expect(checkTangent(createModel(strut, [springs])).error).toBeLessThan(1e-8);
  });

  test("a mass hangs from a ground spring", async () => {
    const terms = [groundSpring({ on: "s.end", stiffness: [5, 5, 4] }), pointMass({ on: "s.end", mass: 2 })];
    expect(tip(await solve(strut, ...terms, load({ gravity: [0, 0, -10] })), "displacement", "z")).toBeCloseTo(-5, 12);
  });
});

describe("bad input is refused", () => {
  const body = solid({ on: "b", material: elastic({ young: 1, poisson: 0 }) });
  test.each([
    [{ on: "b.zMax", force: [1, 0] }, "force has 2 components"],
    [{ on: "b.zMax", moment: [1, 0, 0] }, "does not carry rx"],
    [{ on: "b", pressure: 1 }, '"b" holds no faces'],
    [{ on: "b", presure: 1 }, 'Did you mean "pressure"'],
    [{ on: "b", gravity: [0, 0, 1] }, 'takes no "on"'],
    [{ gravity: [0, 0, 1] }, "nothing has mass"],
    [{ on: "b", temperatureRise: 1 }, "expansion"],
    [{ on: "b.zMax", pressure: () => Number.NaN }, "NaN at x ="],
  ])("%o", async (options, message) => {
    await expect(async () => solve(cube, body, clamp("b.zMin"), load(options))).rejects.toThrow(message);
  });

  test("a pressure between two solids", async () => {
    const pair = join([cube, box({ name: "c", from: [1, 0, 0], to: [2, 2, 3], divisions: 2 })], { weld: true });
    const both = solid({ on: ["b", "c"], material });
    await expect(solve(pair, both, load({ on: "b.xMax", pressure: 1 }))).rejects.toThrow("lies between two solids");
  });

  test("cells that are folded, flat, doubly used or across the axis", () => {
    const quad = (nodes) =>
      addCellGroup(createMesh({ nodes, cells: [{ type: "QUAD4", nodes: [0, 1, 2, 3] }] }), { name: "b" });
    const sheet = [planeStress({ on: "b", material })];
    expect(() =>
      createModel(
        quad([
          [0, 0],
          [1, 0],
          [0.2, 0.2],
          [0, 1],
        ]),
        sheet,
      ),
    ).toThrow("element 1 is inverted");
    expect(() =>
      createModel(
        mapNodes(cube, ([x, y]) => [x, y, 0]),
        [body],
      ),
    ).toThrow("is flat");
    expect(() => createModel(cube, [solid({ on: "b", material, thickness: 2 })])).toThrow("only a plane takes");
    expect(() => createModel(cube, [body, body])).toThrow("already in the part");
    const across = rectangle({ name: "b", from: [-1, 0], to: [1, 1], divisions: 2 });
    expect(() => createModel(across, [axisymmetric({ on: "b", material })])).toThrow("negative radius");
  });
});
