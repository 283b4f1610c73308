import { load, solid } from "@fe/elements";
import { vonMises } from "@fe/materials";
import { box, mapNodes } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { describe, expect, test } from "vitest";
import { grid, shell, solidShell } from "../src/index.ts";
import { clamp, cork, mean, plate, solve, steel } from "./support.ts";

const slab = (to, divisions, cell) => box({ name: "slab", to, divisions, cell });
const fixed = (on) => support({ on, ux: 0, uy: 0, uz: 0 });
const steps = (count) => ({ times: [0, { to: 1, steps: count }] });

describe("the solid shell", () => {
  const part = (more) => solidShell({ on: "slab", material: cork, ...more });

  test("a uniform stretch and curvature pass the patch test", async () => {
    const mesh = mapNodes(slab([1, 1, 0.02], [3, 3, 1]), ([x, y, z]) => [
      x + 0.5 * x * (1 - x) * y,
      y + 0.4 * y * (1 - y) * x,
      z,
    ]);
    const exact = {
      ux: ({ x, y, z }) => 1e-3 * (x + y / 2) * (1 - 50 * z),
      uy: ({ x, y, z }) => 1e-3 * (y + x / 2) * (1 - 50 * z),
      uz: ({ x, y }) => (0.05 * (x * x + x * y + y * y)) / 2,
    };
    const on = ["xMin", "xMax", "yMin", "yMax"].map((side) => `slab.${side}`);
    const { values } = (await solve(mesh, [part({ material: steel }), support({ on, ...exact })])).field("stress");
    const bottom = [1 / 0.7, 1 / 0.7, 0, 1 / 2.6, 0, 0];
    for (const [k, stress] of values.entries())
      expect(stress).toBeCloseTo(bottom[k % 6] * (1 - 50 * mesh.coordinates[3 * Math.floor(k / 6) + 2]), 8);
  });

  test.each([
    [[10, 1, 0.1], 2],
    [[10, 1, 0.01], 2],
    [[10, 0.01, 1], 1],
    [[10, 1, 0.01], 1],
  ])("a cantilever of the sizes %j bends along axis %i without locking", async (sizes, axis) => {
    const traction = [0, 0, 0].with(axis, 1);
    const result = await solve(slab(sizes, [10, 1, 1]), [
      part(),
      fixed("slab.xMin"),
      load({ on: "slab.xMax", traction }),
    ]);
    expect(mean(result, "displacement", "xyz"[axis], "slab.xMax") / (4 / sizes[axis] ** 2)).toBeCloseTo(1, 1.8);
  });

  test("the Scordelis-Lo roof converges to its sag", async () => {
    const sagOf = async (cells) => {
      const mesh = mapNodes(slab([(2 * Math.PI) / 9, 25, 0.25], [cells, cells, 1]), ([a, y, z]) => {
        return [(24.875 + z) * Math.sin(a), y, (24.875 + z) * Math.cos(a)];
      });
      const supports = [
        support({ on: "slab.xMin", ux: 0 }),
        support({ on: "slab.yMin", uy: 0 }),
        support({ on: "slab.yMax", ux: 0, uz: 0 }),
      ];
      const result = await solve(mesh, [part(), ...supports, load({ on: "slab", bodyForce: [0, 0, -360 / 4.32e5] })]);
      return -result.probe({ field: "displacement", component: "z", reduce: "min" });
    };
    expect((await sagOf(8)) / 0.3024).toBeCloseTo(1, 1.3);
    expect((await sagOf(24)) / 0.3024).toBeCloseTo(1, 2);
  });

  test("an end force bends a strip into the elastica", async () => {
    const force = load({ on: "slab.xMax", traction: [0, 0, ({ t }) => (t * 3 * 1000 * 0.01 ** 2) / 12] });
    const result = await solve(
      slab([1, 0.2, 0.01], [20, 1, 1]),
      [part({ kinematics: "large-rotation" }), fixed("slab.xMin"), force],
      steps(10),
    );
    expect(mean(result, "displacement", "z", "slab.xMax")).toBeCloseTo(0.6033, 2.5);
    expect(mean(result, "displacement", "x", "slab.xMax")).toBeCloseTo(-0.2544, 2.5);
  });

  test("a plastic strip nears its limit moment", async () => {
    const material = vonMises({ young: 1000, poisson: 0, hardening: "isotropic", yield: 0.1 });
    const ends = [
      support({ on: "slab.xMin", ux: 0 }),
      support({ on: "slab.xMax", ux: ({ z, t }) => 0.04 * t * (z - 0.05) }),
    ];
    const held = [support({ on: { at: [0, 0, 0] }, uy: 0, uz: 0 }), support({ on: { at: [0, 0, 0.1] }, uy: 0 })];
    const result = await solve(slab([1, 1, 0.1], 1), [part({ material }), ...ends, ...held], steps(5));
    const force = result.probe({
      field: "reaction",
      component: "x",
      on: { at: [0, 1].map((y) => [1, y, 0.1]) },
      reduce: "sum",
    });
    // Five Gauss points give ∫ |ζ| dζ as 0.9449.
    expect((force * 0.1) / ((0.1 * 0.1 ** 2) / 4)).toBeCloseTo(0.9449, 3);
  });

  test.each([
    ["HEXA8", { kinematics: "large-strain" }, /does not support the kinematics "large-strain"/],
    ["TETRA4", {}, /is a TETRA4/],
  ])("on %s with %j it is refused", (cell, more, message) => {
    expect(() => createModel(slab([1, 1, 1], 1, cell), [part(more)])).toThrow(message);
  });
});

describe.each(["HEXA8", "HEXA20", "TETRA4", "TETRA10"])("grids on the faces of %s", (cell) => {
  test("bear their share of a stretch, by their direction, until they yield", async () => {
    const material = vonMises({ young: 1e4, poisson: 0.3, hardening: "isotropic", yield: 15 });
    const layer = (name, direction) => grid({ on: "slab.zMax", material, areaPerWidth: 0.01, direction, name });
    const parts = [solid({ on: "slab", material: cork }), layer("main", [1, 0, 5]), layer("skew", [1, 1, 0])];
    const result = await solve(slab([1, 2, 0.5], 2, cell), [
      ...parts,
      support({ on: "slab", ux: ({ x }) => 2e-3 * x, uy: 0, uz: 0 }),
    ]);
    expect(mean(result, "stressMain")).toBeCloseTo(15, 8);
    expect(mean(result, "equivalentPlasticStrainMain")).toBeCloseTo(5e-4, 10);
    expect(mean(result, "stressSkew")).toBeCloseTo(10, 8);
    expect(result.probe({ field: "reaction", component: "x", on: "slab.xMax", reduce: "sum" })).toBeCloseTo(
      2 + 0.3 + 0.1,
      8,
    );
  });
});

test("a gradient of the temperature bends a shell, and leaves a grid on its middle surface unstressed", async () => {
  const bars = grid({ on: "sheet", material: steel, areaPerWidth: 0.01, direction: [1, 0, 0] });
  const skin = (material) => shell({ on: "sheet", material, thickness: 0.1 });
  const [mesh, heat] = [plate("QUAD8", [2, 1], 2), load({ on: "sheet", temperatureGradient: 5 })];
  const result = await solve(mesh, [skin(cork), bars, clamp("sheet"), heat]);
  expect(mean(result, "bendingMoment", "xx")).toBeCloseTo((-1000 * 1e-3 * 5 * 0.1 ** 3) / 12, 12);
  expect(mean(result, "stressGrid")).toBeCloseTo(0, 12);
  await expect(solve(mesh, [skin({ ...cork, thermalStrain: undefined }), bars, clamp("sheet"), heat])).rejects.toThrow(
    "holds no shell whose material has an expansion",
  );
});
