import { expect, test } from "vitest";
import { ConvergenceError, solveStatic } from "../src/index.ts";
import { expandTimes } from "../src/internal.ts";
import { hardening, oneSpring, stretch } from "./support.ts";

test("times expand, and must increase", () => {
  expect(expandTimes([1, 2, { to: 3, steps: 2 }])).toEqual([1, 2, 2.5, 3]);
  for (const times of [[0], [0, 0], [0, { to: 1, steps: 0.5 }], [{ to: 1, steps: 1 }, 2]])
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
