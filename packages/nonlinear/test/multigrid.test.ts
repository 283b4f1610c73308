import { continuousContact } from "@fe/contact-continuous";
import { discreteContact } from "@fe/contact-discrete";
import { lacContact } from "@fe/contact-lac";
import { load, solid } from "@fe/elements";
import { automaticSolver, directSolver, OutOfMemoryError } from "@fe/linalg";
import { elastic } from "@fe/materials";
import { box, join, mapNodes } from "@fe/mesh";
import { createModel, SolveError, support } from "@fe/model";
import { expect, test, vi } from "vitest";
import { solveStatic } from "../src/index.ts";

const body = (on, young = 1000, poisson = 0.3) => solid({ on, material: elastic({ young, poisson }) });
const clamp = (on) => support({ on, ux: 0, uy: 0, uz: 0 });

/** Returns the displacements, and the iterations of each solve: undefined once the direct solver has taken over. */
async function solved(model, inner = automaticSolver({ preferIterative: true }), options = {}) {
  const iterations = [];
  const solver = {
    analyse(pattern, replaced) {
      const factors = inner.analyse(pattern, replaced);
      const solve = factors.solve.bind(factors);
      factors.solve = (...given) => {
        const before = factors.iterations;
        const solution = solve(...given);
        iterations.push(factors.iterations && factors.iterations - before);
        return solution;
      };
      return factors;
    },
  };
  return { values: (await solveStatic(model, { solver, ...options })).field("displacement").values, iterations };
}

const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const misfit = (a, b) => largest(a.values.map((value, k) => value - b.values[k])) / largest(b.values);

function cantilever(divisions, cell, { young, poisson, size = 1 } = {}) {
  const straight = box({ name: "beam", to: [3, 1, 1], divisions: [3 * divisions, divisions, divisions], cell });
  const mesh = mapNodes(straight, ([x, y, z]) =>
    [x, y + 0.1 * x * x, z * (1 + 0.2 * x) + 1e3].map((part) => size * part),
  );
  return createModel(mesh, [
    body("beam", young, poisson),
    clamp("beam.xMin"),
    load({ on: "beam.xMax", traction: [0, 1, 1] }),
  ]);
}

test.each([
  ["HEXA8", 6, {}],
  ["TETRA4", 6, { young: 2e20, size: 1e-6 }],
  ["TETRA10", 3, { young: 1e-9, size: 1e5 }],
  ["HEXA20", 3, {}],
])("multigrid finds the direct solver's answer on %s, in any units", async (cell, divisions, options) => {
  const model = cantilever(divisions, cell, options);
  const iterative = await solved(model);
  expect(misfit(iterative, await solved(model, directSolver()))).toBeLessThan(1e-7);
  expect(iterative.iterations[0]).toBeLessThan(70);
});

test("its iterations hardly grow with the mesh, and do not depend on the threads", async () => {
  const coarse = await solved(cantilever(6));
  const fine = cantilever(18);
  const [one, three] = [
    await solved(fine, automaticSolver({ threads: 1 })),
    await solved(fine, automaticSolver({ threads: 3, preferIterative: true })),
  ];
  expect(three.iterations[0]).toBeLessThan(1.4 * coarse.iterations[0]);
  expect(misfit(three, one)).toBeLessThan(1e-7);
});

const stack = join([
  box({ name: "base", from: [-1, -1, -1], to: [1, 1, 0], divisions: [7, 7, 4] }),
  box({ name: "pad", from: [-0.6, -0.6, 0], to: [0.6, 0.6, 0.6], divisions: [6, 6, 3] }),
]);

test.each([undefined, 0.3])("it solves contact with a friction of %s", async (friction) => {
  const model = createModel(stack, [
    body("base"),
    body("pad", 5e4),
    clamp("base.zMin"),
    support({ on: "pad.zMax", ux: 0.004, uy: 0, uz: -0.01 }),
    lacContact({ slave: "pad.zMin", master: "base.zMax", friction }),
  ]);
  const iterative = await solved(model);
  expect(misfit(iterative, await solved(model, directSolver()))).toBeLessThan(1e-6);
  expect(iterative.iterations.every((count) => count < 60)).toBe(true);
});

test.each([
  ["lac", lacContact, {}],
  ["continuous", continuousContact, {}],
  ["discrete", discreteContact, { algorithm: "penalty" }],
])("its levels follow a pad that slides, in the %s formulation", async (_, contact, options) => {
  const model = createModel(stack, [
    solid({ on: ["base", "pad"], material: elastic({ young: 1000, poisson: 0.3 }), kinematics: "large-rotation" }),
    clamp("base.zMin"),
    support({ on: "pad.zMax", ux: ({ t }) => 0.3 * t * t, uy: 0, uz: -0.02 }),
    contact({ slave: "pad.zMin", master: "base.zMax", friction: 0.2, ...options }),
  ]);
  const times = [0, { to: 1, steps: 4 }];
  const iterative = await solved(model, undefined, { times });
  expect(misfit(iterative, await solved(model, directSolver(), { times }))).toBeLessThan(1e-6);
  expect(iterative.iterations.every((count) => count < 200)).toBe(true);
});

test.each([automaticSolver({ preferIterative: true }), directSolver()])(
  "a model that does not fit the machine is refused by the analysis, with the memory that it needs",
  async (solver) => {
    const limit = vi.spyOn(process, "constrainedMemory").mockReturnValue(2 ** 23);
    const factor = vi.fn();
    const watched = { analyse: (pattern) => Object.assign(solver.analyse(pattern), { factor }) };
    const failure = await solveStatic(cantilever(12), { solver: watched }).catch((error) => error);
    limit.mockRestore();
    expect(failure).toBeInstanceOf(OutOfMemoryError);
    expect(failure.message).toMatch(/needs at least \d\d+ MiB.*coarser mesh/);
    expect(factor).not.toHaveBeenCalled();
  },
);

test("a body that nothing holds is still named, even if it bears no load", async () => {
  const terms = [body("base"), body("pad"), clamp("base.zMin"), load({ on: "base.zMax", pressure: 1 })];
  const failure = await solved(createModel(stack, terms)).catch((error) => error);
  expect([failure instanceof SolveError, failure.message]).toEqual([true, expect.stringContaining('"pad"')]);
});

test("it gives way to the direct solver where it cannot converge", async () => {
  const model = cantilever(6, "HEXA20", { poisson: 0.4999999 });
  const iterative = await solved(model);
  expect(iterative.iterations.at(-1)).toBeUndefined();
  expect(misfit(iterative, await solved(model, directSolver()))).toBeLessThan(1e-5);
});
