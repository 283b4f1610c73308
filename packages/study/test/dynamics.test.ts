import { expect, test } from "vitest";
import { loadStudy, validateStudy } from "../src/index.ts";

const probesOf = async (study) => (await (await loadStudy(validateStudy(study))).solve()).probes;
const END = { field: "displacement", component: "x", on: "rod.end" };

/** A mass of 2 on a spring of 8, with a dashpot of 1.6. */
const oscillator = {
  mesh: [{ shape: "line", name: "rod", to: [1, 0, 0], divisions: 1 }],
  parts: [
    { on: "rod.end", element: "point-mass", mass: 2 },
    { on: "rod.end", element: "ground-spring", stiffness: [8, 0, 0], damping: [1.6, 0, 0] },
  ],
  supports: [{ on: "rod.end", uy: 0, uz: 0 }],
};
const RATE = 2 * Math.sqrt(0.96);

test("a dynamic study follows a kick", async () => {
  const analysis = {
    type: "dynamic",
    times: [0, { to: 1, steps: 400 }],
    initialVelocity: [{ on: "rod.end", value: [1, 0, 0] }],
  };
  const { end } = await probesOf({ ...oscillator, analysis, probes: { end: END } });
  expect(end).toBeCloseTo((Math.exp(-0.4) * Math.sin(RATE)) / RATE, 4);
});

test("a modal study finds a damped mode", async () => {
  const probes = { frequency: { field: "frequency", mode: 1 }, ratio: { field: "dampingRatio", mode: 1 } };
  expect(await probesOf({ ...oscillator, analysis: { type: "modal", modes: 1, damped: true }, probes })).toEqual({
    frequency: expect.closeTo(RATE / (2 * Math.PI), 9),
    ratio: expect.closeTo(0.2, 9),
  });
});

test("a harmonic study reads its probes at a frequency", async () => {
  const { swing } = await probesOf({
    ...oscillator,
    loads: [{ on: "rod.end", force: [4, 0, 0] }],
    analysis: { type: "harmonic", frequencies: [0.5, 1] },
    probes: { swing: { ...END, field: "displacementAmplitude", frequency: 0.5 } },
  });
  expect(swing).toBeCloseTo(4 / Math.hypot(8 - 2 * Math.PI ** 2, 1.6 * Math.PI), 9);
});

test("an imperfection doubles under half the buckling load", async () => {
  const column = {
    mesh: [{ shape: "rectangle", name: "c", from: [0, -0.005], to: [1, 0.005], divisions: [30, 1], cell: "QUAD8" }],
    materials: { soft: { young: 100, poisson: 0 } },
    parts: [{ on: "c", element: "plane-stress", material: "soft", kinematics: "large-rotation" }],
    supports: [{ on: "c.xMin", ux: 0, uy: 0 }],
    loads: [{ on: "c.xMax", traction: [(-(Math.PI ** 2) * 1e-2) / 96, 0] }],
  };
  const { factor } = await probesOf({
    ...column,
    analysis: { type: "buckling", modes: 1 },
    probes: { factor: { field: "bucklingFactor" } },
  });
  expect(factor).toBeCloseTo(2, 2);
  const { sway } = await probesOf({
    ...column,
    imperfection: { mode: 1, amplitude: 1e-3 },
    probes: { sway: { field: "displacement", component: "y", reduce: "max" } },
  });
  expect(sway / 1e-3).toBeCloseTo(1, 2);
});
