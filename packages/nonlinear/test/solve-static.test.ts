import { InputError } from "@fe/model";
import { expect, test } from "vitest";
import { ConvergenceError, decodeCheckpoint, encodeCheckpoint, solveCoupled, solveStatic } from "../src/index.ts";
import { expandTimes } from "../src/internal.ts";
import { hardening, oneSpring, stretch } from "./support.ts";

test("times expand, and must increase", () => {
  expect(expandTimes([1, 2, { to: 3, steps: 2 }])).toEqual([1, 2, 2.5, 3]);
  for (const times of [undefined, [0], [0, 0], [0, { to: 1, steps: 0.5 }], [{ to: 1, steps: 1 }, 2]])
    expect(() => expandTimes(times)).toThrow("times");
});

test("Newton's method converges quadratically", async () => {
  const errors = [];
  const result = await solveStatic(oneSpring({ ...hardening, force: 2 }), {
    newton: "full",
    onIteration: ({ error }) => errors.push(error),
  });
  expect(result.probe(stretch)).toBeCloseTo(Math.asinh(2), 8);
  for (let i = 1; i < errors.length; i++) expect(errors[i]).toBeLessThan(errors[i - 1] ** 2 * 2 + 1e-15);
});

test("steps are cut, grow again, and land on every time", async () => {
  const model = oneSpring({ ...hardening, force: ({ t }) => 50 * t, stride: 0.5 });
  const result = await solveStatic(model, { times: [0, 0.3, 1], keep: "all" });
  const times = result.steps.map(({ time }) => time);
  expect(result.steps.filter(({ requested }) => requested).map(({ time }) => time)).toEqual([0, 0.3, 1]);
  expect(times.at(-1) - times.at(-2)).toBeGreaterThan(8 * times[1]);
  for (const time of times) expect(result.probe({ ...stretch, time })).toBeCloseTo(Math.asinh(50 * time), 7);
});

test("sub-steps of the first step blend a constant load from nothing", async () => {
  const result = await solveStatic(oneSpring({ ...hardening, force: 4, stride: 1 }), { keep: "all" });
  expect(result.steps.length).toBeGreaterThan(3);
  for (const step of result.steps) expect(step.probe(stretch)).toBeCloseTo(Math.asinh(4 * step.time), 7);
});

test("beyond a limit load, the converged steps are kept", async () => {
  const model = oneSpring({ resist: Math.tanh, slope: (u) => Math.cosh(u) ** -2, force: ({ t }) => t });
  const error = await solveStatic(model, { times: [0, { to: 1.6, steps: 2 }] }).catch((reason) => reason);
  expect(error).toBeInstanceOf(ConvergenceError);
  const last = error.result.steps.at(-1);
  expect(last.time).toBeCloseTo(1, 2);
  expect(Math.tanh(last.probe(stretch))).toBeCloseTo(last.time, 7);
});

test("only the last step's fields are kept by default", async () => {
  const result = await solveStatic(oneSpring({ ...hardening, force: 1 }), { times: [0, 1, 2] });
  expect(() => result.probe({ ...stretch, time: 1 })).toThrow('keep: "all"');
});

test("a signal from a timer cancels the run", async () => {
  const stop = new AbortController();
  setTimeout(() => stop.abort(new Error("enough")));
  const model = oneSpring({ ...hardening, force: ({ t }) => t });
  await expect(solveStatic(model, { times: [0, { to: 1, steps: 1e6 }], signal: stop.signal })).rejects.toThrow(
    "enough",
  );
});

test.each([
  [{ tolerance: 1e-3 }, "{ relative: 0.001 }"],
  [{ tolerance: { fields: { displacement: 1e-3 } } }, "{ relative: 0.001 }"],
  [{ threads: 0 }, "threads is 0"],
  [{ maxIterations: 2.5 }, "maxIterations is 2.5"],
])("%j is refused", async (options, message) => {
  const attempt = solveStatic(oneSpring({ ...hardening, force: 1 }), options);
  await expect(attempt).rejects.toThrow(InputError);
  await expect(attempt).rejects.toThrow(message);
});

test("a misspelt type of a coupled model is not taken for static", async () => {
  const model = oneSpring({ ...hardening, force: 1 });
  await expect(solveCoupled([model, model], { first: { type: "transiant" } })).rejects.toThrow('"transient"');
});

test("arc length goes on from a stage that has ended at a negative factor", async () => {
  const model = oneSpring({ ...hardening, force: 1 });
  const pushed = { type: "displacement", on: "s.end", component: "ux", value: ({ t }) => -t };
  const from = await solveStatic(model, { control: pushed });
  const result = await solveStatic(model, { from, times: [1, 2], control: { type: "arc-length", length: 0.25 } });
  expect(result.probe({ field: "loadFactor" })).toBeCloseTo(Math.sinh(-0.75), 6);
});

test("a checkpoint cannot be taken once the solution has moved on", async () => {
  const takes = [];
  const options = { times: [0, 1, 2], onCheckpoint: (take) => takes.push(take) };
  await solveStatic(oneSpring({ ...hardening, force: 1 }), options);
  expect(takes[0]).toThrow("only during onCheckpoint");
});

test("every kind of typed array comes back from a checkpoint as it was", () => {
  const kinds = [
    Float64Array,
    Float32Array,
    Int32Array,
    Uint32Array,
    Int16Array,
    Uint16Array,
    Int8Array,
    Uint8Array,
    Uint8ClampedArray,
  ];
  const history = [...kinds.map((Kind) => Kind.of(1, -2, 300.5)), BigInt64Array.of(-1n), BigUint64Array.of(1n)];
  expect(decodeCheckpoint(encodeCheckpoint({ time: 1, steps: 2, history })).history).toStrictEqual(history);
});
