import { elastic } from "@fe/materials";
import { box, rectangle, ring } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";
import { expect, test } from "vitest";
import { load, planeStrain, planeStress, solid } from "../src/index.ts";

test.each([
  ["plane stress", planeStress, 1],
  ["plane strain", planeStrain, 1 - 0.3 ** 2],
  ["a solid", solid, 1],
])("one layer of slender cells bends exactly in %s", async (_, element, softness) => {
  const material = elastic({ young: 1000, poisson: 0.3 });
  const inSpace = element === solid;
  const options = { name: "beam", divisions: inSpace ? [3, 1, 1] : [3, 1] };
  const mesh = inSpace
    ? box({ ...options, from: [0, -1, 0], to: [60, 1, 1] })
    : rectangle({ ...options, from: [0, -1], to: [60, 1] });
  const model = createModel(mesh, [
    element({ on: "beam", material, integration: "reduced" }),
    support({ on: "beam.xMin", ux: 0 }),
    support({ on: { at: [0, -1, 0] }, uy: 0, uz: 0 }),
    support({ on: { at: [0, -1, inSpace ? 1 : 0] }, uy: 0 }),
    load({ on: "beam.xMax", traction: [({ y }) => -y, 0, 0].slice(0, inSpace ? 3 : 2) }),
  ]);
  const tip = (await solveStatic(model)).probe({
    field: "displacement",
    component: "y",
    on: "beam.xMax",
    reduce: "mean",
  });
  expect(tip).toBeCloseTo((softness * 60 ** 2) / 2000, 7);
});

test("a nearly incompressible tube locks with full integration, and not with reduced", async () => {
  const poisson = 0.4999;
  const widening = async (integration) => {
    const model = createModel(ring({ name: "tube", radii: [1, 3], angles: [0, 90], divisions: [20, 20] }), [
      planeStrain({ on: "tube", material: elastic({ young: 1, poisson }), integration }),
      support({ on: ["tube.start"], uy: 0 }),
      support({ on: ["tube.end"], ux: 0 }),
      load({ on: "tube.inner", pressure: 1 }),
    ]);
    const found = (await solveStatic(model)).probe({ field: "displacement", component: "x", on: { at: [1, 0] } });
    return found / (((1 + poisson) * (1 - 2 * poisson + 9)) / 8);
  };
  expect(await widening("reduced")).toBeCloseTo(1, 2);
  expect(await widening("full")).toBeLessThan(0.5);
});

test("a quadratic cell that folds where its reduced rule does not look is refused in large strain", async () => {
  const mesh = rectangle({ name: "cell", to: [1, 1], divisions: 1, cell: "QUAD8" });
  // The Jacobian is 1 − squeeze · (1 − 2y): zero at the outer points of the full rule for 1.29, and of the reduced one
  // for 1.73.
  const squeezed = (squeeze) =>
    solveStatic(
      createModel(mesh, [
        planeStrain({
          on: "cell",
          material: elastic({ young: 1, poisson: 0 }),
          integration: "reduced",
          kinematics: "large-strain",
        }),
        support({ on: "cell", ux: 0, uy: ({ y }) => -squeeze * y * (1 - y) }),
      ]),
    );
  await squeezed(1.25);
  await expect(squeezed(1.35)).rejects.toThrow("element 1 folds over between its reduced points");
});
