import { load } from "@fe/elements";
import { neoHookean, orthotropic, vonMises } from "@fe/materials";
import { join, mapNodes, mirror, orient, rotate } from "@fe/mesh";
import { support } from "@fe/model";
import { describe, expect, test } from "vitest";
import { shell } from "../src/index.ts";
import { arc, CELLS, clamp, cork, mean, plate, range, solve, steel } from "./support.ts";

const sheet = (options) => shell({ on: "sheet", material: cork, thickness: 0.1, ...options });
const strip = (cell, divisions = 8) => plate(cell, [2, 0.5], [divisions, 1]);
const tip = (result, component, field = "displacement") => mean(result, field, component, "sheet.xMax");
const both = (value, digits) => [value, value].map((one) => expect.closeTo(one, digits));

/** Holds a strip against rigid motion alone. */
const statically = [
  support({ on: "sheet.xMin", ux: 0 }),
  support({ on: { at: [0, 0, 0] }, uy: 0, uz: 0, rx: 0, ry: 0 }),
];

describe.each(CELLS)("%s", (cell) => {
  const bending = (1000 * 0.1 ** 3) / 12;

  test("an edge force gives Timoshenko's deflection, and the forces and stresses of a beam", async () => {
    const result = await solve(strip(cell), [
      sheet({ tiedTriangles: true }),
      clamp(),
      load({ on: "sheet.xMax", traction: [0, 0, 0.01] }),
    ]);
    expect(tip(result, "z") / (0.08 / (3 * bending) + 0.02 / ((5 / 6) * 50))).toBeCloseTo(1, 3);
    const middle = { at: [1, 0.25, 0] };
    expect(mean(result, "bendingMoment", "xx", middle)).toBeCloseTo(-0.01, 4);
    expect(mean(result, "shearForce", "x") / 0.01).toBeCloseTo(1, 2);
    expect(mean(result, "stressTop", "xx", middle)).toBeCloseTo(-6, 1);
    expect(mean(result, "stressBottom", "xx", middle)).toBeCloseTo(6, 1);
    expect(mean(result, "stress", "xz") / 0.15).toBeCloseTo(1, 2);
    expect(range(result, "normal", "z")).toEqual(both(1, 9));
  });

  test("gravity and a pressure of the same weight bend a strip alike", async () => {
    for (const weight of [{ gravity: [0, 0, -0.05] }, { on: "sheet", pressure: 0.01 }]) {
      const result = await solve(strip(cell), [sheet(), clamp(), load(weight)]);
      expect(tip(result, "z") / (-0.16 / (8 * bending) - 0.02 / ((5 / 6) * 50))).toBeCloseTo(1, 2.5);
    }
  });

  test("a spinning tube has the hoop stress ρ ω² R²", async () => {
    const mesh = arc(cell, { radius: 2, angle: Math.PI / 2, length: 0.3 }, [12, 1]);
    const result = await solve(mesh, [
      sheet({ thickness: 0.02, axis: [0, 1, 0] }),
      support({ on: "sheet.xMin", ux: 0, ry: 0, rz: 0 }),
      support({ on: "sheet.xMax", uz: 0, rx: 0, ry: 0 }),
      support({ on: "sheet.yMin", uy: 0 }),
      load({ spin: { speed: 0.5, axis: [0, 1, 0], through: [0, 0, 0] } }),
    ]);
    expect(range(result, "membraneForce", "yy").map((force) => force / 0.02)).toEqual(both(2, 2));
  });

  test("a temperature stretches a free plate, and its gradient curves it, without stress", async () => {
    const heat = load({ on: "sheet", temperatureRise: 3, temperatureGradient: 20 });
    const result = await solve(strip(cell), [sheet({ material: steel }), ...statically, heat]);
    const corner = { at: [2, 0.5, 0] };
    expect(mean(result, "displacement", "x", corner)).toBeCloseTo(0.006, 8);
    expect(mean(result, "displacement", "z", corner)).toBeCloseTo(-0.01 * 4.25, 7);
    expect(range(result, "vonMisesTop")).toEqual(both(0, 6));
  });

  test("a tapered strip stretches by the logarithm of its taper", async () => {
    const pull = load({ on: "sheet.xMax", traction: [1, 0, 0] });
    const result = await solve(strip(cell), [sheet({ thickness: ({ x }) => 0.2 - 0.05 * x }), clamp(), pull]);
    expect(tip(result, "x") / (Math.log(2) / 50)).toBeCloseTo(1, 4);
    expect(tip(result, undefined, "thickness")).toBeCloseTo(0.1, 9);
  });

  test.each(["small", "large-rotation"])(
    "a yielding strip bends to its plastic moment, and springs back: %s",
    async (kinematics) => {
      const material = vonMises({ young: 1000, poisson: 0.3, hardening: "isotropic", yield: 1 });
      // The outer fibre yields at a curvature of 0.02. The elastic core is then half of the thickness.
      const moment = (0.1 ** 2 / 4) * (1 - 0.5 ** 2 / 3);
      const result = await solve(
        plate(cell, [2, 0.02], [4, 1]),
        [
          sheet({ material, layers: 8, kinematics }),
          ...statically,
          support({ on: "sheet.xMin", ry: 0 }),
          load({ on: "sheet.xMax", distributedMoment: [0, ({ t }) => moment * (1 - Math.abs(t - 1)), 0] }),
        ],
        { times: [0, { to: 1, steps: 4 }, 2], keep: "all" },
      );
      expect(mean(result, "rotation", "y", "sheet.xMax", 1) / 0.08).toBeCloseTo(1, 1.5);
      expect(tip(result, "y", "rotation") / (0.08 - (2 * moment) / bending)).toBeCloseTo(1, 1.2);
      expect(mean(result, "plasticStrainTop", "xx") / 1e-3).toBeCloseTo(1, 1.2);
    },
  );

  test("a rubber sheet that is stretched to twice its length has the stress of the neo-Hookean law", async () => {
    const result = await solve(
      strip(cell, 2),
      [
        sheet({ material: neoHookean({ shear: 1, bulk: 1e5 }) }),
        support({ on: "sheet", uz: 0, rx: 0, ry: 0 }),
        support({ on: "sheet.xMin", ux: 0 }),
        support({ on: "sheet.yMin", uy: 0 }),
        support({ on: "sheet.xMax", ux: ({ t }) => 2 * t }),
      ],
      { times: [0, { to: 1, steps: 4 }] },
    );
    expect(range(result, "stress", "xx")).toEqual(both(2 ** 2 - 1 / 2, 3));
  });

  test("an angle of two plates bends as a frame, whichever way their normals point", async () => {
    const [arm, flat] = [strip(cell), plate(cell, [1, 0.5], [4, 1], "post")];
    for (const post of [flat, mirror(flat, { normal: [0, 1, 0], through: [0, 0.25, 0] })]) {
      const mesh = join([arm, rotate(post, { angle: 90, axis: [0, 1, 0] })], { weld: true });
      const force = load({ on: "sheet.xMax", traction: [0, 0, 1e-6] });
      const result = await solve(mesh, [sheet({ on: ["sheet", "post"], thickness: 0.01 }), clamp("post.xMax"), force]);
      expect(tip(result, "z") / ((1e-6 * (8 / 3 + 4)) / (bending / 1000))).toBeCloseTo(1, 2.5);
    }
  });

  test("a T of three plates shares a moment between its flanges", async () => {
    const flange = mapNodes(plate(cell, [2, 0.5], [8, 1], "flange"), ([x, y]) => [0, y, x - 1]);
    const result = await solve(join([strip(cell), flange], { weld: true }), [
      sheet({ on: ["sheet", "flange"], thickness: 0.01 }),
      support({ on: ["flange.xMin", "flange.xMax"], ux: 0, uy: 0, uz: 0 }),
      load({ on: "sheet.xMax", distributedMoment: [0, bending / 1e5, 0] }),
    ]);
    expect(tip(result, "y", "rotation") / (0.01 * (2 + 1 / 6))).toBeCloseTo(1, 2.5);
  });
});

describe("laminates", () => {
  const constants = { youngX: 1000, youngY: 100, youngZ: 100, poissonXY: 0, poissonXZ: 0, poissonYZ: 0 };
  const material = orthotropic({ ...constants, shearXY: 40, shearXZ: 40, shearYZ: 20 });
  const strength = { tensionX: 20, compressionX: 10, tensionY: 2, compressionY: 4, shear: 1 };
  const laminate = (...angles) =>
    shell({ on: "sheet", plies: angles.map((angle) => ({ material, thickness: 0.05, angle, strength })) });
  const pulled = (part, force) =>
    solve(strip("QUAD8"), [part, ...statically, load({ on: "sheet.xMax", traction: [force, 0, 0] })]);

  test("crossed plies share a pull by their stiffness, and the weaker direction fails first", async () => {
    const result = await pulled(laminate(0, 90, 0), 1.05);
    expect(range(result, "ply1StressBottom", "xx")).toEqual(both(10, 7));
    expect(range(result, "ply2StressTop", "yy")).toEqual(both(1, 7));
    expect(range(result, "maxStress")).toEqual(both(0.5, 7));
    expect(range(await pulled(laminate(0, 90, 0), -1.05), "tsaiHill")).toEqual(both(1, 7));
  });

  test("a ply off its axis has the stiffness and the stresses that Mohr's circle gives", async () => {
    const result = await pulled(laminate(30), 0.05);
    const [c, s] = [0.75, 0.25];
    const corner = { at: [2, 0, 0] };
    expect(mean(result, "displacement", "x", corner)).toBeCloseTo(2 * (c ** 2 / 1000 + s ** 2 / 100 + (c * s) / 40), 7);
    const inPly = ["xx", "yy", "xy"].map((component) => mean(result, "ply1StressTop", component));
    expect(inPly).toEqual([c, s, -Math.sqrt(c * s)].map((stress) => expect.closeTo(stress, 6)));
    expect(mean(result, "tsaiHill")).toBeCloseTo((c * (c - s)) / 400 + (s / 2) ** 2 + c * s, 6);
  });

  test("an unsymmetric stack curls under a pull", async () => {
    const [a, b, d] = [1100 * 0.05, (-900 * 0.05 ** 2) / 2, (1100 * 0.05 ** 3) / 3];
    expect(tip(await pulled(laminate(0, 90), 0.01), "y", "rotation")).toBeCloseTo((2 * 0.01 * -b) / (a * d - b * b), 7);
  });

  test("the axis turns the material and the frame of the results", async () => {
    const result = await pulled(shell({ on: "sheet", material, thickness: 0.1, axis: [0, 3, 1] }), 0.1);
    expect(tip(result, "x")).toBeCloseTo(0.02, 8);
    expect(range(result, "membraneForce", "yy")).toEqual(both(0.1, 8));
    expect(range(result, "sectionAxis", "y")).toEqual(both(1, 9));
  });
});

test("orient turns a pressure round", async () => {
  const terms = [sheet(), clamp(), load({ on: "sheet", pressure: 0.01 })];
  const flipped = orient(strip("QUAD8"), { on: "sheet", towards: [0, 0, -1], near: [0, 0, 0] });
  expect(tip(await solve(flipped, terms), "z")).toBeCloseTo(-tip(await solve(strip("QUAD8"), terms), "z"), 9);
});

test.each([
  [strip("QUAD4"), {}, /element \d+ is linear, but a shell takes quadratic faces/],
  [strip("QUAD8"), { thickness: 0 }, /thickness is 0, but must be positive/],
  [strip("QUAD8"), { thickness: ({ x }) => 1 - x }, /thickness is -[\d.]+, but must be positive/],
  [strip("QUAD8"), { layers: 1.5 }, /layers is 1.5/],
  [strip("QUAD8"), { plies: [{ material: cork, thickness: 1 }] }, /either a material and a thickness, or some plies/],
  [strip("QUAD8"), { axis: [0, 0, 1] }, /element \d+ is square to the axis/],
  [strip("QUAD8"), { material: neoHookean({ shear: 1, bulk: 9 }), kinematics: "small" }, /needs the kinematics/],
  [arc("QUAD8", { radius: 0.04, angle: 1, length: 1 }, 2), {}, /twice as thick as its radius/],
  [mapNodes(strip("QUAD8"), ([x]) => [x, 0, 0]), {}, /element \d+ is folded or collapsed/],
])("a shell that makes no sense is refused: %#", async (mesh, options, message) => {
  await expect(async () => solve(mesh, [sheet(options), clamp()])).rejects.toThrow(message);
});
