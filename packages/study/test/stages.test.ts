import { expect, test } from "vitest";
import { loadStudy, parseStudy, validateStudy } from "../src/index.ts";
import { sliding } from "./studies.ts";

const solve = async (study, options) => (await loadStudy(validateStudy(study, options))).solve();
const tip = (time) => ({ field: "displacement", component: "x", on: "bar.xMax", reduce: "mean", time });
const bar = {
  mesh: [{ shape: "rectangle", name: "bar", to: [2, 1], divisions: 1 }],
  materials: {
    m: { young: 100, poisson: 0, density: 3, plasticity: { hardening: "isotropic", yield: 1, tangentModulus: 10 } },
  },
  parts: [{ on: "bar", element: "plane-stress", material: "m" }],
  supports: [
    { on: "bar.xMin", ux: 0 },
    { on: "bar.yMin", uy: 0 },
  ],
  loads: [{ on: "bar.xMax", traction: ["2 * t", 0] }],
};
const until = (...times) => ({ type: "static", times });

test("a stage without the load keeps the plastic strain, and one with a further support finds it there", async () => {
  const pushedBack = [...bar.supports, { on: "bar.xMax", ux: 0.17 }];
  const { probes, stats } = await solve({
    ...bar,
    stages: [
      { loads: [], analysis: until(1, 2) },
      { supports: pushedBack, analysis: until(2, 3) },
    ],
    probes: { loaded: tip(1), free: tip(2), stress: { field: "stress", component: "xx", reduce: "mean" } },
  });
  expect(probes).toEqual({
    loaded: expect.closeTo(0.22, 6),
    free: expect.closeTo(0.18, 6),
    stress: expect.closeTo(-0.5, 5),
  });
  expect(stats.steps).toBe(3);
});

test("a bar that is let go swings from where it was", async () => {
  const { probes } = await solve({
    ...bar,
    loads: [{ on: "bar.xMax", traction: [0.5, 0] }],
    stages: [{ loads: [], analysis: { type: "dynamic", times: [1, { to: 2, steps: 20 }] } }],
    probes: { end: tip(2) },
  });
  // One cell has the stiffness 50 and the mass 2, and the trapezoidal rule turns by 2 atan(ω Δt / 2) in a step.
  expect(probes.end).toBeCloseTo(0.01 * Math.cos(20 * 2 * Math.atan((5 * 0.05) / 2)), 9);
});

test("a zone that stays keeps its history through a stage", async () => {
  const whole = await solve(sliding());
  const stages = [{ analysis: until(2, 2.5, 3) }];
  const split = await solve({ ...sliding(), analysis: until(0, { to: 2, steps: 4 }), stages });
  expect(split.probes.drag / whole.probes.drag).toBeCloseTo(1, 5);
});

test("a zone may come later", async () => {
  const { contact, ...apart } = sliding({ friction: 0 });
  const push = (time) => ({ field: "reaction", component: "y", on: "base.yMin", reduce: "sum", time });
  const { probes } = await solve({
    ...apart,
    analysis: until(0, 0.1),
    stages: [{ contact, analysis: until(0.1, 0.2) }],
    probes: { before: push(0.1), after: push(0.2) },
  });
  const direct = await solve({ ...apart, contact, analysis: until(0, 0.2), probes: { after: push(0.2) } });
  expect(probes).toEqual({ before: 0, after: expect.closeTo(direct.probes.after, 3) });
});

test.each([
  ["stages[0].analysis: times must start at 1", { analysis: until(0, 1) }],
  ["stages[0].analysis: a modal analysis cannot be a stage", { analysis: { type: "modal", modes: 1 } }],
  ["stages[0].loads[0]", { loads: [{ on: "nowhere", pressure: 1 }], analysis: until(1, 2) }],
])("refused: %s", async (message, stage) => {
  await expect(solve({ ...bar, stages: [stage] })).rejects.toThrow(message);
});

const swept = {
  ...bar,
  parameters: { pull: "0.5", length: 2, kind: "plane-stress" },
  mesh: [{ shape: "rectangle", name: "bar", to: ["2 * length", 1], divisions: "$length" }],
  parts: [{ on: "bar", element: "$kind", material: "m" }],
  loads: [{ on: "bar.xMax", traction: ["pull * t", 0] }],
  probes: { stretch: tip() },
};

test("parameters stand for words and numbers, and can be set", async () => {
  expect((await solve(swept)).probes.stretch).toBeCloseTo(0.02, 9);
  expect((await solve(swept, { set: { pull: "0.1", length: 3 } })).probes.stretch).toBeCloseTo(0.006, 9);
});

test.each([
  ['no parameter "pul"', { pul: 1 }],
  ["Decimals need a point", { pull: "0,5" }],
  ['cannot be "Infinity"', { pull: "Infinity" }],
  ["parts[0]", { kind: "plain" }],
])("a setting is refused: %s", (message, set) => {
  expect(() => validateStudy(swept, { set })).toThrow(message);
});

const laughs = Array.from({ length: 12 }, (_, k) => `a${k + 1}: &a${k + 1} [${`*a${k},`.repeat(9)}]`).join("\n");

test.each([
  [/alias/, "a.yaml", `a0: &a0 ha\n${laughs}`],
  [/holds itself/, "a.yaml", "a: &a [*a]"],
  [/more than 64 deep/, "a.json", `{"mesh": ${"[".repeat(1e5)}${"]".repeat(1e5)}}`],
  [/a.yaml|deep/, "a.yaml", `mesh: ${"[".repeat(1e4)}${"]".repeat(1e4)}`],
  [/a.json, line 2: NaN is not JSON/, "a.json", '{"a": "b",\n"c": NaN}'],
  [/at most 16 MiB/, "a.yaml", " ".repeat(2 ** 24 + 1)],
  [/materials.m.young/, "a.yaml", JSON.stringify(bar).replace("100", ".nan")],
  [/materials.m.young/, "a.json", JSON.stringify(bar).replace("100", "1e999")],
  [/loads\[0\].*4000/, "a.json", JSON.stringify(bar).replace("2 * t", `${"t + ".repeat(1000)}t`)],
])("past a limit: %s", async (message, name, text) => {
  await expect(parseStudy(text, name).then(loadStudy)).rejects.toThrow(message);
});
