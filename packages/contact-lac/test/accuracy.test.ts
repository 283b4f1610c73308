import { load } from "@fe/elements";
import { elastic } from "@fe/materials";
import { cellOf, join, nodesOf, quadrature, selectCells } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";
import { determinant, inverse, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { lacContact, tieLink } from "../src/index.ts";
import { elementOn, PLANE, pairsOf, piece, press, range, SPATIAL, zone } from "./support.ts";

const missOf = (values, exact) => Math.max(...values.map((value) => Math.abs(value / exact - 1)));
const seeded = [...pairsOf(PLANE), ...pairsOf(SPATIAL)].map((cells, seed) => [...cells, seed]);

describe("the patch test holds to 1e-9 on random meshes that do not match", () => {
  test.each(seeded)("%s on %s", async (slave, master, seed) => {
    const result = await press(slave, master, { sliding: "small" }, { seed });
    expect(missOf(range(result, "stress", { component: "yy" }), -10)).toBeLessThan(1e-9);
    expect(missOf([...range(result, "patchPressure"), ...range(result, "contactPressure")], 10)).toBeLessThan(1e-9);
  });

  test.each(pairsOf(["QUAD4", "TRIA6"]))("%s on %s, as bodies of revolution", async (slave, master) => {
    const result = await press(slave, master, { sliding: "small" }, { revolved: true });
    expect(missOf(range(result, "stress", { component: "yy" }), -10)).toBeLessThan(1e-9);
  });

  test.each(seeded)("%s tied to %s, in tension", async (slave, master, seed) => {
    const result = await press(slave, master, tieLink(zone), { seed, motion: { uy: 0.02 } });
    expect(missOf(range(result, "stress", { component: "yy" }), 10)).toBeLessThan(1e-9);
  });
});

// With E = 1 and ν = 0, the gap g = (x − x₀)⁴ to the right of x₀ and the pressure p = (x₀ − x)³ to its left are those
// of u = (∓ y g′ / 2, ± g / 2 − y p) above and below y = 0, under the body force (p′ / 2 ± y g‴ / 2, y p″ / 2).
const EDGE = 0.137;
const ramp = (x, power, derivative) =>
  x > 0 ? [1, power, power * (power - 1), 24][derivative] * x ** (power - derivative) : 0;
const g = (x, derivative) => ramp(x - EDGE, 4, derivative);
const p = (x, derivative) => (-1) ** derivative * ramp(EDGE - x, 3, derivative);
const SIDES = { top: 1, base: -1 };

async function energyError(cell, count) {
  const mesh = join([
    piece("top", cell, [-1, 0, 0], [1, 0.5, 0.5 / count], [4 * count, count, 1]),
    piece("base", cell, [-1, -0.5, 0], [1, 0, 0.5 / count], [3 * count, count, 1]),
  ]);
  const { dimension } = cellOf(mesh, selectCells(mesh, "top")[0]);
  const terms = Object.entries(SIDES).flatMap(([body, side]) => [
    support({
      on: [`${body}.xMin`, `${body}.xMax`, `${body}.${side > 0 ? "yMax" : "yMin"}`],
      ux: ({ x, y }) => (-side * y * g(x, 1)) / 2,
      uy: ({ x, y }) => (side * g(x, 0)) / 2 - y * p(x, 0),
      uz: 0,
    }),
    load({
      on: body,
      bodyForce: [({ x, y }) => (p(x, 1) + side * y * g(x, 3)) / 2, ({ x, y }) => (y * p(x, 2)) / 2, 0].slice(
        0,
        dimension,
      ),
    }),
  ]);
  const part = elementOn(cell)({ on: ["top", "base"], material: elastic({ young: 1, poisson: 0 }) });
  const result = await solveStatic(createModel(mesh, [part, ...terms, lacContact({ ...zone, sliding: "small" })]));
  const { values } = result.field("displacement");

  let energy = 0;
  for (const [body, side] of Object.entries(SIDES)) {
    for (const index of selectCells(mesh, body, dimension)) {
      const [reference, nodes] = [cellOf(mesh, index), [...nodesOf(mesh, index)]];
      const [places, motions] = [mesh.coordinates, values].map(
        (field) => new Matrix(nodes.map((node) => field.slice(3 * node, 3 * node + dimension))),
      );
      const { points, weights } = quadrature(cell, 2 * reference.order);
      weights.forEach((weight, q) => {
        const [shape, gradient] = [1, dimension].map((width) => new Float64Array(width * nodes.length));
        reference.shape(points.subarray(q * dimension), shape);
        reference.gradient(points.subarray(q * dimension), gradient);
        const slopes = Matrix.from1DArray(nodes.length, dimension, gradient).transpose();
        const jacobian = slopes.mmul(places);
        const [x, y] = Matrix.rowVector([...shape])
          .mmul(places)
          .getRow(0);
        const miss = inverse(jacobian).mmul(slopes).mmul(motions);
        const exact = [(-side * y * g(x, 2)) / 2, -y * p(x, 1), 0, -p(x, 0)];
        for (const [k, value] of exact.entries()) miss.set(k >> 1, k % 2, miss.get(k >> 1, k % 2) - value);
        energy += weight * Math.abs(determinant(jacobian)) * (miss.add(miss.transpose()).norm() / 2) ** 2;
      });
    }
  }
  // In space the mesh is one cell deep, so its error is taken per unit of depth.
  return Math.sqrt(dimension === 3 ? energy * count : energy);
}

test.each([
  ["TRIA3", 0.9],
  ["QUAD4", 0.9],
  ["TETRA4", 0.9],
  ["HEXA8", 0.9],
  ["TRIA6", 1.4],
  ["QUAD8", 1.4],
  ["QUAD9", 1.4],
  ["TETRA10", 1.4],
  ["HEXA20", 1.4],
])(
  "the energy error of %s falls with a slope of %f or more, where contact ends within the zone",
  async (cell, least) => {
    const errors = [];
    for (const count of [2, 4, 8]) errors.push(await energyError(cell, count));
    for (const k of [0, 1]) expect(Math.log2(errors[k] / errors[k + 1])).toBeGreaterThan(least);
  },
);
