import { continuousContact } from "@fe/contact-continuous";
import { discreteContact } from "@fe/contact-discrete";
import { lacContact } from "@fe/contact-lac";
import { planeStress, solid } from "@fe/elements";
import { elastic, temperatureDependent, vonMises } from "@fe/materials";
import { box, join, rectangle } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { solveCoupled } from "@fe/nonlinear";
import { describe, expect, test } from "vitest";
import { conduction, contactConduction, heatLoad } from "../src/index.ts";
import { root } from "./support.ts";

const solve = (mesh, heat, mechanics, options = {}) =>
  solveCoupled([createModel(mesh, heat), createModel(mesh, mechanics)], { first: { type: "static" }, ...options });
const mean = (result, field, on, component) => result.probe({ field, on, component, reduce: "mean" });

describe.each([
  ["lac", lacContact, 2],
  ["continuous", continuousContact, 2],
  ["discrete", discreteContact, 3],
])("two blocks under %s contact", (_, contact, divisions) => {
  const block = (name, from, cells) => rectangle({ name, from: [from, 0], to: [from + 1, 1], divisions: cells });
  const material = elastic({ young: 1000, poisson: 0, expansion: 1e-6, referenceTemperature: 0 });
  const zone = { name: "joint", slave: "hot.xMax", master: "cold.xMin" };
  const blocks = (gap, conductance, options) =>
    solve(
      join([block("hot", 0, 3), block("cold", 1 + gap, divisions)]),
      [
        conduction({ on: ["hot", "cold"], material: { conductivity: 2, heatCapacity: 1 }, space: "plane" }),
        support({ on: "hot.xMin", temperature: 100 }),
        support({ on: "cold.xMax", temperature: 0 }),
        contactConduction({ ...zone, conductance }),
      ],
      [
        planeStress({ on: "hot", material }),
        planeStress({ on: "cold", material: elastic({ young: 1000, poisson: 0 }) }),
        support({ on: ["hot.xMin", "cold.xMax"], ux: 0 }),
        support({ on: ["hot", "cold"], uy: 0 }),
        contact({ ...zone, sliding: "small" }),
      ],
      options,
    );
  /** The flux through three resistances, and how far the hot block would grow under it. */
  const fluxAt = (conductance) => 100 / (1 + 1 / conductance);
  const growthAt = (flux) => 1e-6 * (100 - flux / 4);

  test("find the pressure and the conductance that agree", async () => {
    const law = (pressure) => 80 * pressure;
    const pressure = root((p) => p - 500 * (growthAt(fluxAt(law(p))) - 2e-5), 0, 1);
    const result = await blocks(2e-5, (touch) => law(touch.pressure));
    expect(mean(result, "contactPressure", "hot.xMax") / pressure).toBeCloseTo(1, 5);
    expect(result.probe({ field: "joint.heatFlow" }) / fluxAt(law(pressure))).toBeCloseTo(1, 5);
  });

  test("conduct across an open gap by its width, and with a plain number only while they touch", async () => {
    const gap = root((g) => g - (2e-4 - growthAt(fluxAt(1e-4 / g))), 1e-9, 1);
    const across = await blocks(2e-4, (touch) => 1e-4 / touch.gap);
    expect(across.probe({ field: "joint.heatFlow" }) / fluxAt(1e-4 / gap)).toBeCloseTo(1, 5);
    expect((await blocks(2e-4, 3)).probe({ field: "joint.heatFlow" })).toBe(0);
    expect((await blocks(0, 3)).probe({ field: "joint.heatFlow" })).toBeCloseTo(75, 6);
  });

  test.each([1e-6, "lagged"])("reach the same state through a transient, with the agreement %s", async (agreement) => {
    const conductance = (touch) => 80 * touch.pressure;
    const options = { first: { type: "transient", theta: 1 }, times: [0, { to: 12, steps: 20 }], agreement };
    const [late, still] = [await blocks(2e-5, conductance, options), await blocks(2e-5, conductance)];
    expect(mean(late, "temperature", "cold.xMin")).toBeCloseTo(mean(still, "temperature", "cold.xMin"), 3);
  });
});

test("heat passes where a block has slid to, and only there", async () => {
  const mesh = join([
    rectangle({ name: "pad", from: [0, 1], to: [1, 2], divisions: 2 }),
    rectangle({ name: "rail", to: [4, 1], divisions: [7, 1] }),
  ]);
  const zone = { slave: "pad.yMin", master: "rail.yMax" };
  const result = await solve(
    mesh,
    [
      conduction({ on: ["pad", "rail"], material: { conductivity: 1 }, space: "plane" }),
      support({ on: "rail", temperature: ({ x }) => 10 * x }),
      contactConduction({ ...zone, conductance: 5 }),
    ],
    [
      planeStress({ on: ["pad", "rail"], material: elastic({ young: 1, poisson: 0 }) }),
      support({ on: "rail.yMin", ux: 0, uy: 0 }),
      support({ on: "pad.yMax", ux: ({ t }) => 0.5 * t, uy: -1e-6 }),
      lacContact(zone),
    ],
    { times: [0, { to: 5, steps: 5 }] },
  );
  expect(mean(result, "temperature", "pad")).toBeCloseTo(30, 3);
});

describe("a bar that is held while it warms", () => {
  const mesh = box({ name: "bar", to: [1, 1, 1], divisions: 1, cell: "HEXA20" });
  const warm = (material, more) =>
    solve(
      mesh,
      [
        conduction({ on: "bar", material: { conductivity: 1, heatCapacity: 1 } }),
        heatLoad({ on: "bar", heatSource: 300 }),
      ],
      [
        solid({ on: "bar", material, ...more }),
        support({ on: ["bar.xMin", "bar.xMax"], ux: 0 }),
        support({ on: "bar.yMin", uy: 0 }),
        support({ on: "bar.zMin", uz: 0 }),
      ],
      { first: { type: "transient", initial: [{ temperature: 120 }] }, times: [0, { to: 1, steps: 4 }], keep: "all" },
    );
  const stress = (result, time) => result.probe({ field: "stress", component: "xx", reduce: "mean", time });
  const [young, expansion] = [(T) => 200e3 - 100 * T, (T) => 1e-5 + 1e-8 * T];

  test("has the modulus and the mean expansion of its temperature, from the start", async () => {
    const lawAt = (T) => elastic({ young: young(T), poisson: 0.3, expansion: expansion(T) });
    const result = await warm(temperatureDependent(lawAt, { referenceTemperature: 50, expansionFrom: 20 }));
    const exact = (T) => -young(T) * (expansion(T) * (T - 20) - expansion(50) * 30);
    expect(stress(result, 0)).toBeCloseTo(exact(120), 5);
    expect(stress(result, 1)).toBeCloseTo(exact(420), 5);
  });

  test("follows its yield stress down", async () => {
    const lawAt = (T) =>
      vonMises({ young: young(T), poisson: 0.3, expansion: 1e-5, hardening: "isotropic", yield: 300 - T / 2 });
    const result = await warm(temperatureDependent(lawAt, { referenceTemperature: 120 }), { integration: "reduced" });
    expect(stress(result, 0.25)).toBeCloseTo(-young(195) * 75e-5, 5);
    expect(stress(result, 1)).toBeCloseTo(-90, 5);
  });

  test("needs a reference temperature, and names the one at which its law fails", async () => {
    await expect(warm(elastic({ young: 1, poisson: 0, expansion: 1 }))).rejects.toThrow("referenceTemperature");
    const melting = temperatureDependent((T) => elastic({ young: 300 - T, poisson: 0 }), { referenceTemperature: 0 });
    await expect(warm(melting)).rejects.toThrow("at the temperature 345, young is -45");
  });
});
