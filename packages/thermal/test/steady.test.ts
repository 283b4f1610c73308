import { limit } from "@fe/contact-discrete";
import { tieLink } from "@fe/contact-lac";
import { box, CELL_TYPES, join, mapNodes, rectangle, referenceCell, ring } from "@fe/mesh";
import { checkTangent, createModel, equalLink, support } from "@fe/model";
import { describe, expect, test } from "vitest";
import { conduction, heatExchange, heatLoad } from "../src/index.ts";
import { at, misfit, root, steady } from "./support.ts";

const plane = (on, material, more) => conduction({ on, material, space: "plane", ...more });
const wall = (divisions = [8, 1], cell = "QUAD8") => rectangle({ name: "wall", to: [1, 0.1], divisions, cell });
const SOLIDS = CELL_TYPES.filter((type) => referenceCell(type).dimension > 1);

describe.each(SOLIDS)("%s", (cell) => {
  const isFlat = referenceCell(cell).dimension === 2;
  const mesh = (divisions) =>
    (isFlat ? rectangle : box)({ name: "body", to: [1, 1, 1].slice(0, isFlat ? 2 : 3), divisions, cell });
  const sides = ["x", "y", "z"].slice(0, isFlat ? 2 : 3).flatMap((axis) => [`body.${axis}Min`, `body.${axis}Max`]);
  const space = isFlat ? "plane" : "solid";

  test("passes a uniform flux through an orthotropic material that is turned", async () => {
    const skewed = mapNodes(mesh(2), ([x, y, z]) => [x + 0.2 * y, y * 1.3, z + (isFlat ? 0 : 0.1 * x)]);
    const exact = (x, y) => 5 + 2 * x - y;
    const axes = [
      [1, 1, 0],
      [-1, 1, 0],
    ];
    const result = await steady(skewed, [
      conduction({ on: "body", material: { conductivity: [3, 1, 7] }, space, axes }),
      support({ on: sides, temperature: ({ x, y }) => exact(x, y) }),
    ]);
    expect(misfit(result, "temperature", exact)).toBeLessThan(1e-10);
    // K is [[2, 1], [1, 2]] in the plane.
    expect(misfit(result, "heatFlux", () => [-3, 0, 0])).toBeLessThan(1e-9);
  });

  test("converges under a source, and gives all of it to the supports", async () => {
    const errors = [];
    for (const divisions of [3, 6]) {
      const result = await steady(mesh(divisions), [
        conduction({ on: "body", material: { conductivity: 2 }, space }),
        support({ on: sides, temperature: ({ x, y }) => x ** 4 + (x * y) ** 2 }),
        heatLoad({ on: "body", heatSource: ({ x, y }) => -2 * (14 * x * x + 2 * y * y) }),
      ]);
      expect(result.probe({ field: "heatFlow", reduce: "sum" })).toBeCloseTo(32 / 3, 3);
      errors.push(misfit(result, "temperature", (x, y) => x ** 4 + (x * y) ** 2));
    }
    expect(errors[1]).toBeLessThan(errors[0] / 2.5 + 1e-12);
    expect(errors[1]).toBeLessThan(1 / 6 ** 2);
  });
});

test("a pipe between a hot fluid and a flux has the logarithmic profile, as a plane and about its axis", async () => {
  // 10 · 2 leaves for each radian, so the fluid is 20 / 5 above the bore.
  const exact = (r) => 96 - (20 / 4) * Math.log(r);
  const loads = (inner, outer) => [
    heatLoad({ on: inner, convection: { coefficient: 5, temperature: 100 } }),
    heatLoad({ on: outer, heatFlux: -10 }),
  ];
  const material = { conductivity: 4 };
  const slice = await steady(ring({ name: "pipe", radii: [1, 2], angles: [0, 30], divisions: [8, 4], cell: "QUAD8" }), [
    plane("pipe", material, { thickness: 3 }),
    ...loads("pipe.inner", "pipe.outer"),
  ]);
  const turned = await steady(rectangle({ name: "pipe", from: [1, 0], to: [2, 1], divisions: [8, 1], cell: "QUAD8" }), [
    conduction({ on: "pipe", material, space: "axisymmetric" }),
    ...loads("pipe.xMin", "pipe.xMax"),
  ]);
  expect(misfit(slice, "temperature", (x, y) => exact(Math.hypot(x, y)))).toBeLessThan(1e-4);
  expect(misfit(turned, "temperature", exact)).toBeLessThan(1e-4);
});

test("a conductivity that follows the temperature gives Kirchhoff's profile", async () => {
  const result = await steady(wall([16, 1]), [
    plane("wall", { conductivity: (T) => 1 + T / 50 }),
    support({ on: "wall.xMin", temperature: 0 }),
    support({ on: "wall.xMax", temperature: 100 }),
  ]);
  expect(misfit(result, "temperature", (x) => 50 * (Math.sqrt(1 + 8 * x) - 1))).toBeLessThan(0.01);
  expect(result.stats.iterations).toBeLessThan(9);
});

describe("a radiating wall", () => {
  const stefanBoltzmann = 5.670374e-8;
  const sky = (temperature, absoluteZero) => ({ emissivity: 0.8, temperature, stefanBoltzmann, absoluteZero });

  test.each([0, -273.15])("balances its conduction, with absolute zero at %d", async (zero) => {
    const result = await steady(wall(), [
      plane("wall", { conductivity: 20 }),
      support({ on: "wall.xMin", temperature: 1000 + zero }),
      heatLoad({ on: "wall.xMax", radiation: sky(300 + zero, zero) }),
    ]);
    const surface = root((T) => 0.8 * stefanBoltzmann * (T ** 4 - 300 ** 4) - 20 * (1000 - T), 300, 1000);
    expect(at(result, 1, 0) - zero).toBeCloseTo(surface, 5);
  });

  test("needs no first guess, even in empty space", async () => {
    const result = await steady(wall(), [
      plane("wall", { conductivity: 20 }),
      heatLoad({ on: "wall.xMin", heatFlux: 1400 }),
      heatLoad({ on: "wall.xMax", radiation: sky(0, 0) }),
    ]);
    expect(at(result, 1, 0)).toBeCloseTo((1400 / 0.8 / stefanBoltzmann) ** 0.25, 4);
  });

  test("has an exact tangent, as has a conductivity that varies", () => {
    const model = createModel(wall([2, 1]), [
      plane("wall", { conductivity: [(T) => 1 + T / 50, 2, (T) => 1 + T] }),
      heatLoad({ on: "wall.yMax", radiation: sky(300, 0), convection: { coefficient: 3, temperature: 1 } }),
    ]);
    const values = Float64Array.from({ length: model.unknowns.count }, (_, k) => 500 + 100 * Math.sin(k));
    expect(checkTangent(model, { values, step: 1e-4 }).error).toBeLessThan(1e-6);
  });
});

describe.each([
  ["QUAD4", "TRIA6"],
  ["HEXA8", "TETRA4"],
  ["HEXA20", "PENTA6"],
])("walls of %s and %s that do not match", (first, second) => {
  const isFlat = first === "QUAD4";
  const block = (name, from, divisions, cell) =>
    isFlat
      ? rectangle({ name, from: [from, 0], to: [from + 1, 1], divisions, cell })
      : box({ name, from: [from, 0, 0], to: [from + 1, 1, 1], divisions, cell });
  const solve = (gap, joint) =>
    steady(join([block("a", 0, 3, first), block("b", 1 + gap, 2, second)]), [
      conduction({ on: ["a", "b"], material: { conductivity: 2 }, space: isFlat ? "plane" : "solid" }),
      support({ on: "a.xMin", temperature: 60 }),
      support({ on: "b.xMax", temperature: 0 }),
      joint,
    ]);

  test("pass a uniform flux across a gap", async () => {
    const result = await solve(0.7, heatExchange({ name: "gap", on: "a.xMax", to: "b.xMin", coefficient: 5 }));
    expect(misfit(result, "heatFlux", () => [50, 0, 0])).toBeLessThan(1e-7);
    expect(result.probe({ field: "gap.heatFlow" })).toBeCloseTo(50, 8);
  });

  test("pass it through a tie", async () => {
    const result = await solve(0, tieLink({ slave: "a.xMax", master: "b.xMin" }));
    expect(misfit(result, "temperature", (x) => 60 - 30 * x)).toBeLessThan(1e-8);
    expect(result.steps[0].fieldNames).not.toContain("displacement");
  });
});

test("a limit takes away what would make a node too hot, and a link evens out a face", async () => {
  const terms = [
    plane("wall", { conductivity: 1 }),
    support({ on: "wall.xMin", temperature: 0 }),
    heatLoad({ on: "wall.xMax", heatFlux: ({ y }) => 2000 * y }),
    equalLink({ on: "wall.xMax", components: ["temperature"] }),
  ];
  expect(misfit(await steady(wall(), terms), "temperature", (x) => 100 * x)).toBeLessThan(1e-8);
  const capped = await steady(wall(), [...terms, limit({ on: "wall", sum: { temperature: 1 }, atMost: 70 })]);
  expect(misfit(capped, "temperature", (x) => 70 * x)).toBeLessThan(1e-8);
  expect(capped.probe({ field: "limitForce", reduce: "sum" })).toBeCloseTo(3, 8);
});

test.each([
  [[], 'nothing sets the temperature of the body in "wall"'],
  [[heatLoad({ on: "wall.xMax", convection: { coefficient: -1, temperature: 0 } })], "the coefficient is -1"],
  [[heatLoad({ on: "wall.xMax", radiation: { emissivity: 1, temperature: 0 } })], "needs stefanBoltzmann"],
  [[heatLoad({ on: "wall.xMax", heatSource: 1 })], '"wall.xMax" holds no faces'],
  [[heatExchange({ on: "wall.xMin", to: "wall.yMax", coefficient: 1 })], 'no face of "wall.xMin" faces'],
  [[heatExchange({ on: "wall.xMin", to: "wall.xMin", coefficient: 1 })], "is in both walls"],
])("refuses what has no answer: %#", async (terms, message) => {
  const solve = async () =>
    steady(wall(), [plane("wall", { conductivity: 1 }), heatLoad({ on: "wall.xMin", heatFlux: 1 }), ...terms]);
  await expect(solve()).rejects.toThrow(message);
});
