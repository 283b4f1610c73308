import { load, planeStress, spring } from "@fe/elements";
import { elastic, vonMises } from "@fe/materials";
import { createMesh, rectangle } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { describe, expect, test } from "vitest";
import { solveStatic } from "../src/index.ts";

/**
 * Half of a two-bar truss, as one thin triangle in large rotation with a spring on its apex. The apex starts at height
 * 1 and sinks by w; a fibre of length √101 then has the strain ((1 − w)² − 1) / 202.
 */
function truss(stiffness) {
  const mesh = createMesh({
    nodes: [
      [0, 0],
      [10, 1],
      [10, 5],
    ],
    cells: [{ type: "SEG2", nodes: [1, 2] }],
    nodeGroups: { foot: [0], apex: [1], handle: [2] },
    cellGroups: { spring: [0] },
  });
  const bar = {
    name: "bar",
    declare:
      () =>
      ({ unknowns }) => {
        const at = [unknowns.find(1, "uy")];
        return {
          tangent: { constant: false, symmetric: true },
          assemble({ values }, residual, tangent) {
            residual[at[0]] -= bearing(-values[at[0]]);
            tangent?.add(at, [3 * (1 + values[at[0]]) ** 2 - 1]);
          },
        };
      },
  };
  return createModel(mesh, [
    spring({ on: "spring", stiffness: [1, stiffness] }),
    bar,
    support({ on: "spring", ux: 0 }),
    load({ on: "handle", force: [0, -1] }),
  ]);
}
const bearing = (w) => w * (w - 1) * (w - 2);

async function pathOf(model, options) {
  const { steps } = await solveStatic(model, { times: [0, { to: 1, steps: 40 }], keep: "all", ...options });
  const sinking = (step, on) => -step.probe({ field: "displacement", component: "y", on });
  return steps.map((step) => ({
    apex: sinking(step, "apex"),
    handle: sinking(step, "handle"),
    factor: step.probe({ field: "loadFactor" }),
  }));
}

function expectWhole(path) {
  for (const [i, { apex, factor }] of path.entries()) {
    expect(factor).toBeCloseTo(bearing(apex), 6);
    if (i > 0) expect(apex - path[i - 1].apex).toSatisfy((advance) => advance > 0 && advance < 0.25);
  }
  expect(path.at(-1).apex).toBeGreaterThan(2.1);
}

test("one displacement leads through a snap-through", async () => {
  const control = { type: "displacement", on: "handle", component: "uy", value: ({ t }) => -2.5 * t };
  const path = await pathOf(truss(5), { control });
  expectWhole(path);
  expect(path[20].handle).toBeCloseTo(1.25, 10);
});

describe.each(["extrapolated", "tangent"])("with the %s predictor", (predictor) => {
  test("arc length follows a snap-back whole", async () => {
    const path = await pathOf(truss(0.4), { control: { type: "arc-length", length: 4.5 }, predictor });
    expectWhole(path);
    const retreats = path.filter(({ handle }, i) => i > 0 && handle < path[i - 1].handle);
    expect(retreats.length).toBeGreaterThan(5);
  });

  test("arc length takes a shallow arch through its snap, to the mirror image of its shape", async () => {
    const flat = rectangle({ name: "b", from: [0, -0.05], to: [10, 0.05], divisions: [10, 1], cell: "QUAD9" });
    const mesh = {
      ...flat,
      coordinates: flat.coordinates.map((x, k, all) => (k % 3 === 1 ? x + all[k - 1] / 100 : x)),
    };
    const model = createModel(mesh, [
      planeStress({ on: "b", material: elastic({ young: 1e6, poisson: 0 }), kinematics: "large-rotation" }),
      support({ on: { at: [0, 0] }, ux: 0, uy: 0 }),
      support({ on: { at: [10, 0.1] }, ux: 0 }),
      load({ on: { at: [10, 0.1] }, force: [0, -1] }),
    ]);
    const control = { type: "arc-length", length: 0.25, on: { at: [10, 0.1] } };
    const { steps } = await solveStatic(model, { times: [0, { to: 1, steps: 25 }], control, predictor });
    const factors = steps.filter(({ requested }) => requested).map(({ scalars }) => scalars.get("loadFactor"));
    // A pinned bar of height h carries E A h³ / 2 L³ times the cubic of its sinking.
    factors.forEach((factor, i) => void expect(factor).toBeCloseTo(0.05 * bearing(i / 10), 3));
  });
});

test("a control follows the plateau of perfect plasticity, where the tangent is singular, and unloads from it", async () => {
  const material = vonMises({ young: 1000, poisson: 0.3, hardening: "isotropic", yield: 3 });
  const model = createModel(rectangle({ name: "b", to: [1, 1], divisions: 1 }), [
    planeStress({ on: "b", material }),
    support({ on: "b.xMin", ux: 0 }),
    support({ on: "b.yMin", uy: 0 }),
    load({ on: "b.xMax", pressure: -1 }),
  ]);
  const control = {
    type: "displacement",
    on: { at: [1, 0] },
    component: "ux",
    value: ({ t }) => 0.01 * Math.min(t, 2 - t),
  };
  const { steps } = await solveStatic(model, { times: [0, { to: 1, steps: 5 }, 1.1], control });
  [0, 2, 3, 3, 3, 3, 2].forEach(
    (factor, i) =>
      void expect(steps.filter(({ requested }) => requested)[i].scalars.get("loadFactor")).toBeCloseTo(factor, 6),
  );
});
