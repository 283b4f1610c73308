import { solid } from "@fe/elements";
import { multiply } from "@fe/linalg";
import { elastic } from "@fe/materials";
import { box, mapNodes, rectangle } from "@fe/mesh";
import { createModel, StepFailure } from "@fe/model";
import { createSystem } from "@fe/model/internal";
import { shell } from "@fe/shells";
import { expect, test } from "vitest";

const part = { on: "body", material: elastic({ young: 1000, poisson: 0.3 }), kinematics: "large-rotation" };
const curved = (cell) =>
  mapNodes(rectangle({ name: "body", to: [2, 1], divisions: [24, 12], cell }), ([x, y]) => [x, y, 0.2 * x * x]);

const MODELS = {
  TETRA10: () =>
    createModel(box({ name: "body", to: [2, 1, 1], divisions: [12, 6, 6], cell: "TETRA10" }), [solid(part)]),
  QUAD8: () => createModel(curved("QUAD8"), [shell({ ...part, thickness: 0.01 })]),
  TRIA6: () => createModel(curved("TRIA6"), [shell({ ...part, thickness: 0.001 })]),
};

function stateOf({ unknowns }, size) {
  const previous = new Float64Array(unknowns.count);
  return {
    values: previous.map((_, i) => size * Math.sin(i * i)),
    previous,
    origin: previous,
    time: 1,
    timeStep: 1,
    loadFactor: 1,
  };
}

const digestOf = (system, state) => [
  ...system.residual(state).values,
  ...multiply(system.tangent(state), state.values),
];

test.each(Object.keys(MODELS))("the equations of %s cells are the same to the last bit on any threads", (name) => {
  const model = MODELS[name]();
  const [one, three] = [1, 3].map((threads) => createSystem(model, undefined, threads));
  // Workers start after some work, and join in when they are ready.
  for (let round = 1; round <= 12; round++) {
    const state = stateOf(model, 1e-4 * round);
    const [alone, shared] = [one, three].map((system) => digestOf(system, state));
    expect(alone.some(Boolean)).toBe(true);
    expect(shared.findIndex((value, k) => value !== alone[k])).toBe(-1);
  }
});

test("a loop that fails half way names the same cell, and leaves the workers fit for the next", () => {
  const model = MODELS.TETRA10();
  const [one, three] = [1, 3].map((threads) => createSystem(model, undefined, threads));
  const [sound, crushed] = [stateOf(model, 1e-3), stateOf(model, 1e-3)];
  crushed.values[crushed.values.length >> 1] = 5;
  const failureOf = (system) => {
    try {
      return system.tangent(crushed);
    } catch (error) {
      return error instanceof StepFailure && error.message;
    }
  };
  const [message, expected] = [failureOf(one), digestOf(one, sound)];
  expect(message).toMatch(/element \d+ is inverted/);
  for (let round = 0; round < 12; round++) {
    expect(failureOf(three)).toBe(message);
    expect(digestOf(three, sound).findIndex((value, k) => value !== expected[k])).toBe(-1);
  }
});
