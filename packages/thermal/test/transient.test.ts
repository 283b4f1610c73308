import { box, rectangle } from "@fe/mesh";
import { support } from "@fe/model";
import { describe, expect, test } from "vitest";
import { conduction, heatLoad } from "../src/index.ts";
import { at, misfit, root, transient } from "./support.ts";

const slab = (cells, cell = "QUAD4", length = 1) =>
  rectangle({ name: "slab", to: [length, 0.1], divisions: [cells, 1], cell });
const made = (material) => conduction({ on: "slab", material, space: "plane" });
const until = (to, steps) => [0, { to, steps }];
const UNIT = { conductivity: 1, heatCapacity: 1 };

function erf(x) {
  let [sum, term] = [0, x];
  for (let n = 0; n < 80; n++) [sum, term] = [sum + term / (2 * n + 1), (-term * x * x) / (n + 1)];
  return (2 * sum) / Math.sqrt(Math.PI);
}

test("a slab that is quenched on one face follows its Fourier series, on one factorisation", async () => {
  const result = await transient(
    slab(20, "QUAD8"),
    [made({ conductivity: 2, heatCapacity: 4 }), support({ on: "slab.xMin", temperature: 0 })],
    {
      times: until(0.4, 200),
      initial: [{ temperature: 100 }, { on: "slab.xMin", temperature: 0 }],
    },
  );
  const waves = Array.from({ length: 20 }, (_, n) => (n + 0.5) * Math.PI);
  const exact = (x) => waves.reduce((sum, k) => sum + (200 / k) * Math.sin(k * x) * Math.exp(-k * k * 0.2), 0);
  expect(misfit(result, "temperature", exact)).toBeLessThan(0.02);
  expect(result.stats).toMatchObject({ factorizations: 1, iterations: 200 });
});

test.each([
  [0.5, 2],
  [1, 1],
])("theta = %d is of order %d, under loads and a coefficient that change", async (theta, order) => {
  // T = (1 + x²) sin t
  const errors = [];
  for (const steps of [20, 40]) {
    const coefficient = ({ t }) => 1 + t;
    const terms = [
      made(UNIT),
      heatLoad({ on: "slab", heatSource: ({ x, t }) => (1 + x * x) * Math.cos(t) - 2 * Math.sin(t) }),
      heatLoad({
        on: "slab.xMax",
        convection: { coefficient, temperature: ({ t }) => Math.sin(t) * (2 + 2 / (1 + t)) },
      }),
    ];
    const result = await transient(slab(2, "QUAD8"), terms, { times: until(1, steps), theta });
    expect(result.stats.iterations).toBeLessThanOrEqual(2 * steps);
    errors.push(misfit(result, "temperature", (x) => (1 + x * x) * Math.sin(1)));
  }
  expect(Math.log2(errors[0] / errors[1])).toBeCloseTo(order, 1);
});

test("a lumped capacity keeps a shock within its bounds, where a consistent one undershoots", async () => {
  const coldest = async (capacity) => {
    const terms = [made(UNIT), support({ on: "slab.xMin", temperature: 100 })];
    const result = await transient(slab(10), terms, { times: [0, 1e-4], capacity });
    return result.probe({ field: "temperature", reduce: "min" });
  };
  expect(await coldest("consistent")).toBeLessThan(-10);
  expect(await coldest("lumped")).toBeGreaterThanOrEqual(-1e-12);
});

describe.each(["consistent", "lumped"])("with a %s capacity", (capacity) => {
  test("a Stefan front moves as Neumann found", async () => {
    // A liquid at its melting point, 0, freezes from a wall at −1. The Stefan number is 1/2.
    const rate = root((l) => l * Math.exp(l * l) * erf(l) - 0.5 / Math.sqrt(Math.PI), 0, 2);
    const terms = [
      made({ ...UNIT, latentHeat: { heat: 2, from: -0.002, to: 0 } }),
      support({ on: "slab.xMin", temperature: -1 }),
    ];
    const result = await transient(slab(120, "QUAD4", 1.2), terms, { times: until(1, 200), theta: 1, capacity });
    const exact = (x) => Math.min(0, erf(x / 2) / erf(rate) - 1);
    expect(misfit(result, "temperature", exact)).toBeLessThan(0.01);
    const frozen = result.field("temperature").values.filter((T) => T < -0.001).length / 2;
    expect(Math.abs(0.01 * (frozen - 0.5) - 2 * rate)).toBeLessThan(0.015);
  });

  test.each([
    [{ heatCapacity: (T) => 2 + Math.abs(T - 3) }, 6 + 4.5 + 14 + 24.5],
    [{ enthalpy: (T) => T ** 3 + T }, 1010],
    [{ heatCapacity: 2, latentHeat: { heat: 30, from: 4, to: 4.01 } }, 50],
  ])("one step takes up the whole enthalpy: %#", async (material, heat) => {
    const terms = [
      conduction({ on: "cube", material: { conductivity: 1, ...material } }),
      heatLoad({ on: "cube", heatSource: heat }),
    ];
    const mesh = box({ name: "cube", to: [1, 1, 1], divisions: 1 });
    const result = await transient(mesh, terms, { times: [0, 1], capacity });
    expect(misfit(result, "temperature", () => 10)).toBeLessThan(1e-6);
  });
});

test("a body at one temperature stays there, and a steady start stays steady", async () => {
  const idle = await transient(slab(5, "TRIA6"), [made(UNIT)], {
    times: until(1, 3),
    initial: [{ temperature: 293.15 }],
  });
  expect(misfit(idle, "temperature", () => 293.15)).toBe(0);
  const terms = [made(UNIT), support({ on: "slab.xMin", temperature: 5 }), heatLoad({ on: "slab.xMax", heatFlux: 2 })];
  const kept = await transient(slab(5), terms, { times: until(0.01, 2), initial: "steady" });
  expect(at(kept, 1, 0)).toBeCloseTo(7, 10);
  expect(kept.probe({ field: "heatFlow", reduce: "sum" })).toBeCloseTo(-0.2, 10);
});

test.each([
  [UNIT, { theta: 0.3 }, "theta is 0.3"],
  [{ conductivity: 1 }, {}, "give a material a capacity"],
  [{ ...UNIT, enthalpy: (T) => T }, {}, "not both"],
  [{ ...UNIT, latentHeat: { heat: 1, from: 0, to: 0 } }, {}, "needs a range"],
  [{ ...UNIT, conductivity: (T) => 1 - T }, {}, "the conductivity is"],
  [UNIT, { initial: [{ ux: 1 }] }, "carries ux"],
])("refuses what has no answer: %#", async (material, options, message) => {
  const solve = async () =>
    transient(slab(2), [made(material), support({ on: "slab.xMin", temperature: 5 })], { times: [0, 1], ...options });
  await expect(solve()).rejects.toThrow(message);
});
