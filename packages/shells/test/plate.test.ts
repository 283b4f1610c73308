import { load } from "@fe/elements";
import { neoHookean, orthotropic, vonMises } from "@fe/materials";
import { mapNodes } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { describe, expect, test } from "vitest";
import { plate, shell } from "../src/index.ts";
import { arc, clamp, cork, mean, range, plate as sheet, solve, steel } from "./support.ts";

const EDGES = ["xMin", "xMax", "yMin", "yMax"].map((side) => `sheet.${side}`);
const uneven = (cell, divisions) =>
  mapNodes(sheet(cell, [1, 1], divisions), ([x, y]) => [x + 0.5 * x * (1 - x) * y, y + 0.4 * y * (1 - y) * x, 0]);

const KINDS = ["dkt", "dst", "q4g"].flatMap((formulation) => ["TRIA3", "QUAD4"].map((cell) => [formulation, cell]));

describe.each(KINDS)("%s on %s", (formulation, cell) => {
  const part = (more) => plate({ on: "sheet", material: steel, thickness: 0.05, formulation, ...more });

  test("a uniform stretch and curvature pass the patch test", async () => {
    const exact = {
      ux: ({ x, y }) => 1e-3 * (x + y / 2),
      uy: ({ x, y }) => 1e-3 * (y + x / 2),
      uz: ({ x, y }) => (1e-3 * (x * x + x * y + y * y)) / 2,
      rx: ({ x, y }) => 1e-3 * (y + x / 2),
      ry: ({ x, y }) => -1e-3 * (x + y / 2),
    };
    // DST and DSQ pass it only when they are thin.
    const thickness = formulation === "dst" ? 1e-4 : 0.05;
    const result = await solve(uneven(cell, 3), [part({ thickness }), support({ on: EDGES, ...exact })]);
    const stresses = [1 / 0.7, 1 / 0.7, 1 / 2.6];
    for (const [name, factor] of Object.entries({ membraneForce: thickness, bendingMoment: -(thickness ** 3) / 12 }))
      for (const [k, value] of result.field(name).values.entries())
        expect(value / factor).toBeCloseTo(stresses[k % 3], 5);
  });

  test("Navier's plate converges with the square of the cells' size", async () => {
    const thickness = formulation === "dst" ? 0.01 : 0.1;
    const rigidity = (1000 * thickness ** 3) / (12 * 0.91);
    const shear = formulation === "dkt" ? 0 : 1 / (2 * Math.PI ** 2 * (5 / 6) * (1000 / 2.6) * thickness);
    const exact = 1 / (4 * Math.PI ** 4 * rigidity) + shear;
    const terms = [
      part({ thickness }),
      support({ on: EDGES, ux: 0, uy: 0, uz: 0 }),
      support({ on: EDGES.slice(0, 2), rx: 0 }),
      support({ on: EDGES.slice(2), ry: 0 }),
      load({ on: "sheet", pressure: ({ x, y }) => -Math.sin(Math.PI * x) * Math.sin(Math.PI * y) }),
    ];
    const results = await Promise.all([8, 16].map((divisions) => solve(sheet(cell, [1, 1], divisions), terms)));
    const errors = results.map((result) =>
      Math.abs(mean(result, "displacement", "z", { at: [0.5, 0.5, 0] }) / exact - 1),
    );
    expect(errors[1]).toBeLessThan(0.015);
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(1.8);
    expect(mean(results[1], "bendingMoment", "xx", { at: [0.5, 0.5, 0] }) / (1.3 / (4 * Math.PI ** 2))).toBeCloseTo(
      1,
      1.3,
    );
  });

  test("a thick strip shears as Timoshenko's beam does, unless the plate is thin", async () => {
    const terms = [part({ material: cork, thickness: 0.5 }), clamp(), load({ on: "sheet.xMax", traction: [0, 0, 1] })];
    const result = await solve(sheet(cell, [2, 0.2], [20, 2]), terms);
    const [bending, shear] = [(8 * 4) / (1000 * 0.125), 2 / ((5 / 6) * 500 * 0.5)];
    const share = (mean(result, "displacement", "z", "sheet.xMax") - bending) / shear;
    if (formulation === "dst" && cell === "TRIA3") expect(share).toBeGreaterThan(0.9);
    else expect(share).toBeCloseTo(formulation === "dkt" ? 0 : 1, 1.2);
  });

  const bent = (moment) => [clamp(), load({ on: "sheet.xMax", distributedMoment: [0, ({ t }) => moment * t, 0] })];

  test("a pull on the mesh bends a plate that lies beside it", async () => {
    const terms = [part({ material: cork, offset: 0.04 }), clamp(), load({ on: "sheet.xMax", traction: [1, 0, 0] })];
    const result = await solve(sheet(cell, [1, 0.2], [8, 1]), [...terms, support({ on: "sheet", rx: 0 })]);
    expect(mean(result, "rotation", "y", "sheet.xMax") / (-0.04 / ((1000 * 0.05 ** 3) / 12))).toBeCloseTo(1, 1.5);
    expect(mean(result, "stressBottom", "xx", "sheet") / (20 + (6 * 0.04) / 0.05 ** 2)).toBeCloseTo(1, 1.5);
  });

  test("a strip under a moment yields from its faces inwards", async () => {
    const material = vonMises({ young: 1000, poisson: 0, hardening: "isotropic", yield: 1 });
    const turned = support({ on: "sheet.xMax", ry: ({ t }) => 0.08 * t });
    const root = [support({ on: "sheet.xMin", ux: 0, ry: 0 }), support({ on: { at: [0, 0, 0] }, uy: 0, uz: 0, rx: 0 })];
    const terms = [part({ material, layers: 8 }), ...root, turned];
    const result = await solve(sheet(cell, [1, 0.1], [2, 1]), terms, { times: [0, { to: 1, steps: 4 }] });
    const moment = result.probe({ field: "reactionMoment", component: "y", on: "sheet.xMax", reduce: "sum" });
    expect(moment / (((0.1 * 0.05 ** 2) / 4) * (1 - 0.5 ** 2 / 3))).toBeCloseTo(1, 1.7);
  });

  test("a heated laminate curls as the shell does", async () => {
    const fibres = { youngX: 900, youngY: 100, youngZ: 100, poissonXY: 0.3, poissonXZ: 0.3, poissonYZ: 0.4 };
    const carbon = orthotropic({ ...fibres, shearXY: 50, shearXZ: 50, shearYZ: 30, expansion: [0, 1e-3, 1e-3] });
    const plies = [30, -60].map((angle) => ({ material: carbon, thickness: 1e-4, angle }));
    const terms = [clamp({ at: [0, 0, 0] }), load({ on: "sheet", temperatureRise: 1, temperatureGradient: 3000 })];
    const found = await solve(uneven(cell, 2), [plate({ on: "sheet", plies, formulation }), ...terms]);
    const known = await solve(sheet("QUAD8", [1, 1], 2), [shell({ on: "sheet", plies }), ...terms]);
    for (const [field, component] of [
      ["rotation", "x"],
      ["rotation", "y"],
      ["ply2StressTop", "yy"],
    ]) {
      const [ours, theirs] = [found, known].map((result) => mean(result, field, component, { at: [1, 1, 0] }));
      expect(ours / theirs, field).toBeCloseTo(1, 3);
    }
  });

  if (formulation === "dkt")
    test("two halves on one mesh are the whole plate", async () => {
      const halves = [-1, 1].map((side) => part({ thickness: 0.025, offset: side * 0.0125 }));
      const pressed = [...bent(1e-3), load({ on: "sheet", pressure: 1e-3 })];
      const [whole, split] = await Promise.all(
        [[part()], halves].map((parts) => solve(uneven(cell, 3), [...parts, ...pressed])),
      );
      expect(range(split, "displacement", "z")[0] / range(whole, "displacement", "z")[0]).toBeCloseTo(1, 9);
    });

  test("a curved plate on a hinge is found free to turn", async () => {
    const mesh = arc(cell, { radius: 1, angle: 1, length: 1 }, 4);
    const terms = [part(), support({ on: "sheet.xMin", ux: 0, uy: 0, uz: 0 }), load({ on: "sheet", pressure: 1 })];
    await expect(solve(mesh, terms)).rejects.toThrow(/free to turn about y/);
  });
});

test("the shear force of a thin plate balances its moments", async () => {
  const terms = [
    plate({ on: "sheet", material: cork, thickness: 0.05 }),
    clamp(),
    load({ on: "sheet.xMax", traction: [0, 0, 2] }),
  ];
  for (const force of range(await solve(sheet("QUAD4", [2, 1], 2), terms), "shearForce", "x"))
    expect(force).toBeCloseTo(2, 8);
});

test.each([
  ["QUAD4", { kinematics: "large-rotation" }, /does not support the kinematics "large-rotation"/],
  ["QUAD4", { material: neoHookean({ shear: 1, bulk: 10 }) }, /does not support rubber/],
  ["QUAD8", {}, /element 1 is a QUAD8/],
])("a plate on %s with %j is refused", (cell, more, message) => {
  const part = plate({ on: "sheet", material: steel, thickness: 1, ...more });
  expect(() => createModel(sheet(cell, [1, 1], 1), [part])).toThrow(message);
});
