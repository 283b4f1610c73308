import { readFileSync } from "node:fs";
import { join } from "node:path";
import { decodeCheckpoint, encodeCheckpoint } from "@fe/nonlinear";
import { expect, test } from "vitest";
import { loadStudy, validateStudy } from "../src/index.ts";
import { heated, sliding } from "./studies.ts";

const load = (study) => loadStudy(validateStudy(study));
const quiet = { onWarning() {} };

async function withCheckpoints(study) {
  const checkpoints = [];
  const onCheckpoint = (take) => checkpoints.push(encodeCheckpoint(take()));
  return { whole: await (await load(study)).solve({ ...quiet, onCheckpoint }), checkpoints };
}

function expectAlike(result, whole) {
  expect(result.steps.map(({ time }) => time)).toEqual(whole.steps.map(({ time }) => time));
  const [last, reference] = [result.steps.at(-1), whole.steps.at(-1)];
  const lists = [
    ...reference.fieldNames.map((name) => [name, last.field(name).values, reference.field(name).values]),
    ["totals", [...last.scalars.values()], [...reference.scalars.values()]],
    ["probes", Object.values(result.probes), Object.values(whole.probes)],
  ];
  for (const [name, values, expected] of lists) {
    const size = Math.max(1e-3, ...expected.filter(Number.isFinite).map(Math.abs));
    const wrong = expected.filter((x, k) => !Object.is(x, values[k]) && !(Math.abs(x - values[k]) <= 1e-9 * size));
    expect([name, wrong.length]).toEqual([name, 0]);
  }
}

const struck = (formulation, scheme) => ({
  ...sliding({ formulation }),
  supports: [{ on: "base.yMin", ux: 0, uy: 0 }],
  analysis: {
    type: "dynamic",
    scheme,
    initialVelocity: [{ on: "pad", value: [0.3, -0.5] }],
    times: [0, { to: 0.12, steps: 6 }],
  },
});

const rolled = {
  mesh: [{ shape: "rectangle", name: "strip", to: [10, 1], divisions: [5, 1], cell: "QUAD9" }],
  materials: { m: { young: 12e3, poisson: 0, density: 1 } },
  parts: [{ on: "strip", element: "shell", material: "m", thickness: 0.1, kinematics: "large-rotation" }],
  supports: [{ on: "strip.xMin", ux: 0, uy: 0, uz: 0, rx: 0, ry: 0, rz: 0 }],
  loads: [{ on: "strip.xMax", distributedMoment: ["0.02 * t", "0.2 * t", 0] }],
  analysis: { type: "static", times: [0, { to: 1, steps: 4 }] },
};

const staged = {
  ...sliding(),
  stages: [
    { supports: [{ on: ["base.yMin", "pad.yMax"], ux: 0, uy: 0 }], analysis: { type: "static", times: [3, 3.5, 4] } },
    { contact: [], loads: [{ gravity: [1, 0] }], analysis: { type: "dynamic", times: [4, 4.1, 4.2] } },
  ],
};

const four = [0, { to: 1, steps: 4 }];

test.each(
  Object.entries({
    "lac friction with plasticity": sliding(),
    "a rigid shape": {
      ...sliding(),
      contact: [{ slave: "pad.yMin", master: { shape: "plane", through: [0, 0], normal: [0, 1] }, friction: 0.3 }],
    },
    "discrete friction": sliding({ formulation: "discrete" }),
    "penalised friction": sliding({ formulation: "discrete", algorithm: "penalty" }),
    wear: sliding({ formulation: "continuous", wear: { coefficient: 0.1, hardness: 10 } }),
    "an old tangent": { ...sliding(), contact: [], analysis: { ...sliding().analysis, newton: "modified" } },
    "a lac impact": struck("lac"),
    "a discrete impact by HHT": struck("discrete", { type: "hht", alpha: -0.1 }),
    "a continuous impact": struck("continuous"),
    "a shell in large rotation": rolled,
    "a shell that swings": { ...rolled, analysis: { type: "dynamic", times: four } },
    "arc length": { ...rolled, analysis: { ...rolled.analysis, control: { type: "arc-length", length: 5 } } },
    "transient heat": {
      ...heated,
      contact: [],
      supports: [heated.supports[0]],
      analysis: { type: "transient-heat", times: four },
    },
    "heat coupled through contact": heated,
    stages: staged,
  }),
)("%s: every checkpoint leads to the uninterrupted result", async (_, study) => {
  const { whole, checkpoints } = await withCheckpoints(study);
  expect(checkpoints).toHaveLength(whole.stats.steps);
  for (const bytes of checkpoints) {
    const [resume, times] = [decodeCheckpoint(bytes), []];
    const result = await (await load(study)).solve({ ...quiet, resume, onStep: ({ time }) => times.push(time) });
    expect(times).toEqual(whole.steps.map(({ time }) => time).filter((time) => time > resume.time));
    expectAlike(result, whole);
  }
});

test("a stored checkpoint of format 1 still resumes", async () => {
  const resume = decodeCheckpoint(readFileSync(join(import.meta.dirname, "fixtures/sliding-1.checkpoint")));
  const { probes } = await (await load(sliding())).solve({ resume });
  const whole = await (await load(sliding())).solve();
  expect(resume.time).toBe(2);
  expect(probes.drag).toBeCloseTo(whole.probes.drag, 6);
});

test("the checkpoint of another study is refused, and so is a damaged or a newer one", async () => {
  const [bytes] = (await withCheckpoints(sliding())).checkpoints;
  const other = await load(sliding({ friction: 0.31 }));
  await expect(other.solve({ resume: decodeCheckpoint(bytes) })).rejects.toThrow("of another study");
  expect(() => decodeCheckpoint(bytes.subarray(0, -1))).toThrow("damaged or truncated");
  expect(() => decodeCheckpoint(bytes.with(999, bytes[999] ^ 1))).toThrow("damaged or truncated");
  expect(() => decodeCheckpoint(bytes.with(22, 50))).toThrow("format 2, which needs a newer fe");
});
