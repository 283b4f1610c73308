import { expect, test } from "vitest";
import { loadStudy, validateStudy } from "../src/index.ts";

const block = (name, from) => ({
  shape: "rectangle",
  name,
  from: [from, 0],
  to: [from + 1, 1],
  divisions: 2,
  cell: "QUAD8",
});
const mean = (field, on, component) => ({ field, on, component, reduce: "mean" });
const walls = {
  mesh: [block("a", 0), block("b", 1)],
  tables: {
    stiffness: {
      points: [
        [0, 1000],
        [100, 1000],
        [200, 500],
      ],
    },
  },
  materials: {
    metal: {
      young: "stiffness(T)",
      poisson: 0,
      expansion: 1e-5,
      referenceTemperature: 0,
      conductivity: "4 / 2",
      heatCapacity: 1,
    },
  },
  parts: [{ on: ["a", "b"], element: "plane-stress", material: "metal" }],
};
const cold = [
  { on: "a.xMin", temperature: 60 },
  { on: "b.xMax", temperature: 0 },
];
const held = [{ on: ["a", "b"], uy: 0 }, ...cold.map((entry) => ({ ...entry, ux: 0 }))];
const coupled = { type: "static", heat: { type: "steady-heat" } };
const solve = async (more) => (await loadStudy(validateStudy({ ...walls, ...more }))).solve();

test("walls exchange heat, on one factorisation", async () => {
  const { probes, stats } = await solve({
    supports: cold,
    loads: [{ on: "a.xMax", exchange: { to: "b.xMin", coefficient: "5" } }],
    analysis: {
      type: "transient-heat",
      initialTemperature: [{ on: "a", value: "60 * x" }],
      times: [0, { to: 50, steps: 25 }],
      theta: 1,
    },
    estimates: ["residual"],
    probes: { flux: mean("heatFlux", "b", "x"), error: { field: "residual.relativeHeatFluxError" } },
  });
  expect(probes).toEqual({ flux: expect.closeTo(50, 6), error: expect.closeTo(0, 6) });
  expect(stats.factorizations).toBe(1);
});

test.each([
  [{ contact: [{ slave: "a.xMax", master: "b.xMin", sliding: "small", conductance: "pressure * 5 / 0.3" }] }, 50],
  [{ links: [{ type: "tie", slave: "a.xMax", master: "b.xMin" }] }, 60],
])("each entry goes to the model that it belongs to: %#", async (joint, flux) => {
  const { probes } = await solve({
    ...joint,
    supports: held,
    analysis: coupled,
    probes: { flux: mean("heatFlux", "b", "x"), stress: mean("stress", "a", "xx") },
  });
  expect(probes).toEqual({ flux: expect.closeTo(flux, 4), stress: expect.closeTo(-0.3, 6) });
});

test("a temperatureRise moves a material along its tables", async () => {
  const { probes } = await solve({
    supports: [{ on: ["a", "b"], ux: 0, uy: 0 }],
    loads: [{ on: "a", temperatureRise: 150 }],
    probes: { stress: mean("stress", "a", "xx") },
  });
  expect(probes.stress).toBeCloseTo(-750 * 150e-5, 10);
});

const zone = { slave: "a.xMax", master: "b.xMin" };
test.each([
  [{ supports: held }, "supports[1]: temperature has no effect, since the analysis has no heat"],
  [{ loads: [{ on: "a", pressure: 1 }], analysis: { type: "steady-heat" } }, "loads[0]: pressure has no effect"],
  [{ contact: [zone], analysis: { type: "steady-heat" } }, "contact[0]: a zone needs mechanics"],
  [{ contact: [{ ...zone, conductance: 1 }] }, "contact[0]: conductance has no effect"],
  [{ contact: [{ ...zone, conductance: "p" }], analysis: coupled }, 'there is no variable "p"'],
  [{ limits: [{ on: "a", sum: { ux: 1, temperature: 1 }, atMost: 0 }], analysis: coupled }, "cannot relate"],
  [{ materials: { metal: { young: "9 - T", poisson: 0 } } }, "materials.metal: its constants depend on T"],
  [{ materials: { metal: { young: "x", poisson: 0 } } }, 'materials.metal: young: in "x": there is no variable "x"'],
  [{ estimates: ["zz2"], analysis: { type: "modal", modes: 1 } }, "estimates[0]: it does not support a modal"],
])("%j is refused", (change, message) => expect(solve(change)).rejects.toThrow(message));

test("an option that steady heat ignores is noted, in a later stage too", async () => {
  const study = validateStudy({
    mesh: [block("a", 0)],
    materials: { metal: { conductivity: 1 } },
    parts: [{ on: "a", element: "plane-strain", material: "metal" }],
    analysis: { type: "steady-heat" },
    stages: [{ analysis: { type: "steady-heat", times: [1, 2], theta: 1 } }],
  });
  expect((await loadStudy(study)).notes).toEqual([expect.stringMatching(/^stages\[0\]\.analysis: theta/)]);
});
