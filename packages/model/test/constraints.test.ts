import { groundSpring, load, planeStress, solid } from "@fe/elements";
import { elastic } from "@fe/materials";
import { box, join, line, rectangle, ring, rotate } from "@fe/mesh";
import { createModel, equalLink, equationLink, InputError, rigidLink, SolveError, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";
import fc from "fast-check";
import { inverse, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";

const material = elastic({ young: 100, poisson: 0 });
const solve = async (mesh, ...terms) => solveStatic(createModel(mesh, terms));
const moved = (result, component, on, reduce) => result.probe({ field: "displacement", component, on, reduce });
const bar = rectangle({ name: "b", to: [4, 1], divisions: [4, 2] });
const sheet = planeStress({ on: "b", material });

test("supports in a local frame stretch a slanted bar along itself", async () => {
  const [c, s] = [Math.cos(Math.PI / 6), 0.5];
  const axes = [
    [c, s],
    [-s, c],
  ];
  const result = await solve(
    rotate(bar, { angle: 30 }),
    sheet,
    support({ on: "b.xMin", ux: 0, uy: 0 }),
    support({ on: "b.xMax", axes, ux: 0.4 }),
  );
  expect(moved(result, "y", "b.xMax", "mean")).toBeCloseTo(0.4 * s, 12);
  expect(result.probe({ field: "reaction", component: "x", on: "b.xMax", reduce: "sum" })).toBeCloseTo(10 * c, 10);
});

test("normal supports widen a sector and keep its cuts plane", async () => {
  const mesh = ring({ name: "b", radii: [1, 2], angles: [10, 50], divisions: [4, 8], cell: "QUAD9" });
  const cuts = support({ on: ["b.start", "b.end"], normal: 0 });
  const result = await solve(
    mesh,
    sheet,
    cuts,
    support({ on: "b.outer", normal: 0.2 }),
    support({ on: "b.inner", normal: -0.1 }),
  );
  expect(result.probe({ field: "stress", component: "xx", reduce: "mean" })).toBeCloseTo(10, 2);
});

test("an equal link keeps an end straight under a point force", async () => {
  const terms = [support({ on: "b.xMin", ux: 0, uy: 0 }), equalLink({ on: "b.xMax", components: ["ux"] })];
  const result = await solve(bar, sheet, ...terms, load({ on: { at: [4, 1] }, force: [5, 0] }));
  expect(moved(result, "x", "b.xMax", "min")).toBeCloseTo(0.2, 12);
  expect(moved(result, "x", "b.xMax", "max")).toBeCloseTo(0.2, 12);
});

test("a rigid link carries a far force to a section, with its moment", async () => {
  const mesh = join([
    box({ name: "b", to: [4, 1, 1], divisions: [4, 2, 2], cell: "HEXA20" }),
    line({ name: "arm", from: [4, 5, 0.5], to: [4, 2.5, 0.5], divisions: 1 }),
  ]);
  const terms = [
    solid({ on: "b", material }),
    support({ on: "b.xMin", ux: 0, uy: 0, uz: 0 }),
    rigidLink({ on: ["b.xMax", "arm.end"] }),
  ];
  const result = await solve(mesh, ...terms, load({ on: "arm.end", force: [1, 0, 0] }));
  // F L / E A, and the arm of 2 times the rotation M L / E I.
  expect(moved(result, "x", "arm.end")).toBeCloseTo(0.04 + (2 * 2 * 4 * 12) / 100, 9);
});

test("random equations, each given twice, agree with Lagrange's multipliers", async () => {
  const mesh = line({ name: "s", to: [4, 0], divisions: 4 });
  const row = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 6, maxLength: 6 });
  const property = fc.asyncProperty(fc.array(row, { minLength: 1, maxLength: 4 }), async (rows) => {
    const A = new Matrix(rows.map((entries) => entries.slice(0, 5)));
    const gram = A.mmul(A.transpose());
    fc.pre(
      gram
        .clone()
        .echelonForm()
        .diag()
        .every((pivot) => Math.abs(pivot) > 1e-9) && gram.norm() > 0,
    );
    const links = rows.flatMap((entries) =>
      [1, -2.5].map((scale) =>
        equationLink({
          terms: entries.slice(0, 5).map((c, x) => ({ on: { at: [x, 0] }, ux: scale * c })),
          equals: scale * entries[5],
        }),
      ),
    );
    const result = await solve(mesh, groundSpring({ on: "s", stiffness: [1, 1] }), ...links);
    const least = A.transpose()
      .mmul(inverse(gram))
      .mmul(Matrix.columnVector(rows.map((entries) => entries[5])));
    for (let x = 0; x < 5; x++) expect(moved(result, "x", { at: [x, 0] })).toBeCloseTo(least.get(x, 0), 7);
  });
  await fc.assert(property, { seed: 7, numRuns: 60 });
});

test("a contradiction names both parties and the unknown", async () => {
  const terms = [
    support({ on: "b.xMin", ux: 0, uy: 0 }),
    support({ on: "b.yMin", uy: 0 }),
    support({ on: { at: [0, 0] }, uy: 1 }),
  ];
  const attempt = solve(bar, sheet, ...terms);
  await expect(attempt).rejects.toThrow(InputError);
  await expect(attempt).rejects.toThrow(/support 3: it contradicts support 1 on uy of node 1\b/);
});

describe("a singular model names the body and its free motion", () => {
  const two = join([
    box({ name: "a", to: [1, 1, 1], divisions: 3 }),
    box({ name: "b", from: [2, 0, 0], to: [3, 1, 1], divisions: 6 }),
  ]);
  const terms = [
    solid({ on: "a", material }),
    solid({ on: "b", material }),
    support({ on: "a.zMin", ux: 0, uy: 0, uz: 0 }),
  ];
  test.each([
    [{ on: "b.zMin", ux: 0, uz: 0 }, "move along y"],
    [
      {
        on: {
          at: [
            [2, 0, 0],
            [2, 0, 1],
          ],
        },
        ux: 0,
        uy: 0,
        uz: 0,
      },
      "turn about z",
    ],
    [{ on: "b.zMin", uz: 0 }, "move along x, move along y, and turn about z"],
  ])("%j", async (options, motion) => {
    const attempt = solve(two, ...terms, support(options));
    await expect(attempt).rejects.toThrow(SolveError);
    await expect(attempt).rejects.toThrow(`the body in "b" is free to ${motion}.`);
  });
});
