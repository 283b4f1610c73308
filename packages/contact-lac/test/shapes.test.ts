import { axisymmetric, load, planeStrain, solid } from "@fe/elements";
import { elastic } from "@fe/materials";
import { extrude, rectangle, ring } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";
import { expect, test } from "vitest";
import { lacContact } from "../src/index.ts";
import { elementOn, material, near, range, shaken } from "./support.ts";

const onPlane = (cell, drive, options) =>
  solveStatic(
    createModel(shaken("block", cell, 0, 3), [
      elementOn(cell)({ on: "block", material }),
      support({ on: "block.yMin", ux: 0, uy: 0, uz: 0 }),
      lacContact({
        slave: "block.yMax",
        master: { shape: "plane", through: [0, 1.5], normal: [0, -2], ...drive },
        ...options,
      }),
    ]),
  );

test.each(["QUAD4", "TRIA6", "HEXA8", "TETRA10"])(
  "a plane presses %s evenly, by a motion or by a force",
  async (cell) => {
    for (const drive of [{ uy: -0.51 }, { fy: -10 }]) {
      const result = await onPlane(cell, drive);
      expect(range(result, "stress", { component: "yy" })).toEqual(near([-10, -10], 7));
      expect(result.probe({ field: "contact.motionY" })).toBeCloseTo(-0.51, 9);
      expect(range(result, "gap")).toEqual(near([0, 0], 9));
    }
  },
);

test("a plane drags a block by friction", async () => {
  const result = await onPlane("HEXA8", { fy: -1, ux: 3, uz: 4 }, { friction: 0.1 });
  expect(["X", "Y", "Z"].map((axis) => result.probe({ field: `contact.force${axis}` }))).toEqual(
    near([0.06, -1, 0.08], 4),
  );
});

test("a ball under a force gives Hertz's pressure", async () => {
  const mesh = rectangle({
    name: "block",
    from: [0, -20],
    to: [20, 0],
    divisions: [50, 25],
    grading: [300, 0.005],
    cell: "QUAD8",
  });
  const [force, radius] = [100, 100];
  const model = createModel(mesh, [
    axisymmetric({ on: "block", material: elastic({ young: 210e3, poisson: 0.49 }) }),
    support({ on: "block.xMin", ux: 0 }),
    support({ on: "block.yMin", uy: 0 }),
    lacContact({
      slave: "block.yMax",
      master: { shape: "sphere", centre: [0, radius + 1], radius, fy: -force / (2 * Math.PI) },
    }),
  ]);
  const hertz = Math.cbrt((6 * force * (210e3 / (1 - 0.49 ** 2)) ** 2) / (Math.PI ** 3 * radius ** 2));
  expect((await solveStatic(model)).probe({ field: "contactPressure", reduce: "max" }) / hertz).toBeCloseTo(1, 1.7);
});

// Lamé, with ν = 0: a pressure p on one side of a tube moves that side by p r (a² + b²) / (E (b² − a²)).
test.each([
  ["a pin in a tube", "tube.inner", { radius: 1.001 }, 1],
  ["a bore round a tube", "tube.outer", { radius: 1.999, hollow: true }, 2],
])("%s gives Lamé's pressure, in a plane and in space", async (_, slave, shape, radius) => {
  const flat = ring({ name: "tube", radii: [1, 2], angles: [0, 90], divisions: [4, 12], cell: "QUAD8" });
  for (const [mesh, element] of [
    [flat, planeStrain],
    [extrude(flat, { by: [0, 0, 0.3], divisions: 1 }), solid],
  ]) {
    const model = createModel(mesh, [
      element({ on: "tube", material }),
      support({ on: "tube.start", uy: 0 }),
      support({ on: "tube.end", ux: 0 }),
      support({ on: "tube", uz: 0 }),
      lacContact({ slave, master: { shape: "cylinder", centre: [0, 0], ...shape } }),
    ]);
    const result = await solveStatic(model, { onWarning() {} });
    expect(range(result, "contactPressure").map((pressure) => (pressure * radius) / 0.6)).toEqual(near([1, 1], 2));
  }
});

test("a body rests on a plane by its weight alone", async () => {
  const model = createModel(shaken("block", "HEXA8", 0.3, 1), [
    solid({ on: "block", material }),
    load({ on: "block", bodyForce: [0, -2, 0] }),
    lacContact({
      slave: "block.yMin",
      master: { shape: "plane", through: [0, 0, 0], normal: [0, 1, 0] },
      friction: 0.3,
    }),
  ]);
  expect((await solveStatic(model)).probe({ field: "contact.forceY" })).toBeCloseTo(2, 7);
});

test.each([
  [{ uy: 0, fy: 1 }, {}, "both uy and fy"],
  [{ normal: [0, 0] }, {}, "the plane's normal has no direction"],
  [{ normal: [0, 1, 1] }, {}, "must be square to its plane"],
  [{ shape: "sphere", centre: [0, 3], radius: -1 }, {}, "radius is -1"],
  [{}, { smoothNormals: true }, "smoothNormals needs a master in the mesh"],
  [{ fy: 1 }, {}, "the rigid shape"],
])("a shape with %j and %j is refused", async (drive, options, message) => {
  await expect((async () => onPlane("QUAD4", drive, options))()).rejects.toThrow(message);
});
