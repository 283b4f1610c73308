import { axisymmetric, load, planeStress, solid } from "@fe/elements";
import { elastic } from "@fe/materials";
import { box, CELL_TYPES, cellOf, join, mapNodes, nodesOf, rectangle, referenceCell, selectCells } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { CellPoints, ruleOfDegree } from "@fe/model/internal";
import { solveStatic, solveTransient } from "@fe/nonlinear";
import { conduction, heatLoad } from "@fe/thermal";
import { describe, expect, test } from "vitest";
import { errorEstimate } from "../src/index.ts";

const METHODS = ["zz1", "zz2", "residual"];
const ESTIMATES = METHODS.map((method) => errorEstimate({ method }));
const solve = (mesh, terms) => solveStatic(createModel(mesh, [...terms, ...ESTIMATES]), { onWarning() {} });
const figures = (result, name) => METHODS.map((method) => result.probe({ field: `${method}.${name}` }));
const { sin, cos, PI } = Math;

function unit(cell, divisions) {
  const dimension = referenceCell(cell).dimension;
  const mesh = (dimension === 2 ? rectangle : box)({
    name: "body",
    to: [1, 1, 1].slice(0, dimension),
    divisions,
    cell,
  });
  const sides = [..."xyz".slice(0, dimension)].flatMap((axis) => [`body.${axis}Min`, `body.${axis}Max`]);
  return { mesh, sides, dimension };
}

/** The root of ∫ energy(∇u − ∇uₕ) dV, with a gradient as one row for each component. */
function trueError(mesh, { values, components }, gradientAt, energy) {
  const [cells, width] = [selectCells(mesh, "body"), components.length || 1];
  const points = new CellPoints(mesh, ruleOfDegree(cellOf(mesh, cells[0]).type, 6), 1);
  let sum = 0;
  for (const cell of cells) {
    const nodes = nodesOf(mesh, cell);
    points.visit(cell);
    for (let q = 0; q < points.rule.count; q++) {
      const own = (i, j) =>
        nodes.reduce(
          (total, node, a) => total + values[node * width + i] * points.gradients[3 * (q * nodes.length + a) + j],
          0,
        );
      sum +=
        points.volumes[q] * energy(gradientAt(points.place(q, 0)).map((row, i) => row.map((x, j) => x - own(i, j))));
    }
  }
  return Math.sqrt(sum);
}

/** The estimates over the true error, for T = sin(πx) sin(πy) + z x². */
async function heatEffectivities(cell, divisions) {
  const { mesh, sides, dimension } = unit(cell, divisions);
  const result = await solve(mesh, [
    conduction({ on: "body", material: { conductivity: 3 }, space: dimension === 2 ? "plane" : "solid" }),
    support({ on: sides, temperature: ({ x, y, z }) => sin(PI * x) * sin(PI * y) + z * x * x }),
    heatLoad({ on: "body", heatSource: ({ x, y, z }) => 6 * PI * PI * sin(PI * x) * sin(PI * y) - 6 * z }),
  ]);
  const gradientAt = ({ x, y, z }) => [
    [PI * cos(PI * x) * sin(PI * y) + 2 * z * x, PI * sin(PI * x) * cos(PI * y), x * x].slice(0, dimension),
  ];
  const error = trueError(mesh, result.field("temperature"), gradientAt, ([row]) => 3 * Math.hypot(...row) ** 2);
  return figures(result, "heatFluxError").map((estimate) => estimate / error);
}

/**
 * The same in plane stress, for ux = sin(πx) sin(πy), with a traction on one side. The modulus is 2, and Poisson's
 * ratio 0.
 */
async function stressEffectivities(cell, divisions) {
  const { mesh, sides } = unit(cell, divisions);
  const result = await solve(mesh, [
    planeStress({ on: "body", material: elastic({ young: 2, poisson: 0 }), thickness: 1 }),
    support({ on: sides.filter((side) => side !== "body.xMax"), ux: 0, uy: 0 }),
    load({ on: "body.xMax", traction: [({ y }) => -2 * PI * sin(PI * y), 0] }),
    load({
      on: "body",
      bodyForce: [
        ({ x, y }) => 3 * PI * PI * sin(PI * x) * sin(PI * y),
        ({ x, y }) => -PI * PI * cos(PI * x) * cos(PI * y),
      ],
    }),
  ]);
  const gradientAt = ({ x, y }) => [
    [PI * cos(PI * x) * sin(PI * y), PI * sin(PI * x) * cos(PI * y)],
    [0, 0],
  ];
  const energy = ([[xx, xy], [yx, yy]]) => 2 * (xx * xx + yy * yy) + (xy + yx) ** 2;
  const error = trueError(mesh, result.field("displacement"), gradientAt, energy);
  return figures(result, "stressError").map((estimate) => estimate / error);
}

describe.each([
  ["heat", heatEffectivities, ["TRIA3", "QUAD4", "TRIA6", "QUAD8", "QUAD9"], [8, 32]],
  ["heat", heatEffectivities, ["HEXA8", "TETRA4", "PENTA6"], [5, 14]],
  ["heat", heatEffectivities, ["TETRA10"], [4, 8]],
  ["heat", heatEffectivities, ["HEXA20"], [5, 12]],
  ["stress", stressEffectivities, ["TRIA3", "QUAD4", "TRIA6", "QUAD8"], [8, 32]],
])("on a manufactured solution for %s", (_, effectivities, cells, sizes) => {
  test.each(cells)(
    "the effectivity on %s tends to 1 for a recovery, and to a constant for the residual",
    async (cell) => {
      const [coarse, fine] = [await effectivities(cell, sizes[0]), await effectivities(cell, sizes[1])];
      expect(Math.abs(fine[1] - 1)).toBeLessThan(sizes[1] === 32 ? 0.03 : 0.1);
      if (referenceCell(cell).order === 1) expect(Math.abs(fine[0] - 1)).toBeLessThan(0.1);
      expect(Math.abs(fine[2] / coarse[2] - 1)).toBeLessThan(0.15);
      expect(fine[2]).toBeGreaterThan(0.7);
      expect(fine[2]).toBeLessThan(3);
    },
  );
});

describe("a solution that the mesh holds exactly has no error", () => {
  const expectNone = (result, name) => expect(Math.max(...figures(result, name))).toBeLessThan(1e-7);

  test.each(CELL_TYPES.filter((type) => referenceCell(type).dimension === 3))("on %s", async (cell) => {
    const material = elastic({ young: 5, poisson: 0.3 });
    const result = await solve(
      mapNodes(unit(cell, 2).mesh, ([x, y, z]) => [-x, y, z]),
      [
        solid({ on: "body", material }),
        ...[..."xyz"].map((axis) => support({ on: `body.${axis}Min`, [`u${axis}`]: 0 })),
        load({ on: "body.xMax", pressure: 2 }),
        load({ on: "body.yMax", traction: [0, 3, 0] }),
      ],
    );
    expectNone(result, "relativeStressError");
    expect(result.probe({ field: "zz2Stress", component: "xx", reduce: "max" })).toBeCloseTo(-2, 8);
  });

  test("about an axis, under gravity and pressure", async () => {
    const result = await solve(unit("QUAD8", 3).mesh, [
      axisymmetric({ on: "body", material: elastic({ young: 5, poisson: 0, density: 2 }) }),
      support({ on: "body.yMin", uy: 0 }),
      load({ on: "body.xMax", pressure: 1 }),
      load({ gravity: [0, -3] }),
    ]);
    expectNone(result, "relativeStressError");
  });

  test("where two materials meet", async () => {
    const halves = [0, 1].map((k) => rectangle({ name: `half${k}`, from: [0, k], to: [1, k + 1], divisions: 3 }));
    const result = await solve(join(halves, { weld: true }), [
      ...[1, 9].map((young, k) => planeStress({ on: `half${k}`, material: elastic({ young, poisson: 0 }) })),
      support({ on: ["half0.xMin", "half1.xMin"], ux: 0, uy: 0 }),
      support({ on: ["half0.xMax", "half1.xMax"], ux: 0.1 }),
    ]);
    expectNone(result, "relativeStressError");
  });

  test("in a transient with convection, whose residual is weighed as its scheme is", async () => {
    // T = t r², which the trapezoidal rule follows exactly.
    const model = createModel(unit("QUAD8", 3).mesh, [
      conduction({ on: "body", material: { conductivity: 1, heatCapacity: 2 }, space: "axisymmetric" }),
      heatLoad({ on: "body", heatSource: ({ x, t }) => 2 * x * x - 4 * t }),
      heatLoad({ on: "body.xMax", convection: { coefficient: 2, temperature: ({ t }) => 2 * t } }),
      ...ESTIMATES,
    ]);
    expectNone(await solveTransient(model, { times: [0, 1, 2], theta: 0.5, onWarning() {} }), "relativeHeatFluxError");
  });
});

test("the errors of the cells add up, peak at a singular corner, and have no units", async () => {
  const cantilever = (scale) =>
    solve(rectangle({ name: "body", to: [2 * scale, scale], divisions: [16, 8], cell: "QUAD8" }), [
      planeStress({ on: "body", material: elastic({ young: 7 / scale, poisson: 0.4 }) }),
      support({ on: "body.xMin", ux: 0, uy: 0 }),
      load({ on: "body.xMax", pressure: 3 }),
    ]);
  const [result, larger] = [await cantilever(1), await cantilever(1000)];
  for (const [k, method] of METHODS.entries()) {
    const errors = result.field(`${method}StressError`).values.filter((error) => !Number.isNaN(error));
    expect(Math.hypot(...errors)).toBeCloseTo(figures(result, "stressError")[k], 12);
    expect(errors[0]).toBeCloseTo(Math.max(...errors), 10);
    expect(figures(larger, "relativeStressError")[k]).toBeCloseTo(figures(result, "relativeStressError")[k], 9);
  }
});
