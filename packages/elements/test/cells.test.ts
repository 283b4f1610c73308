import { multiply } from "@fe/linalg";
import { elastic } from "@fe/materials";
import { mapNodes, referenceCell } from "@fe/mesh";
import { checkTangent, createModel, support } from "@fe/model";
import { createSystem } from "@fe/model/internal";
import { solveStatic } from "@fe/nonlinear";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { load } from "../src/index.ts";
import { boundaryOf, dimensionOf, distortedBody, ELEMENTS, fieldError, unitBody, VARIANTS } from "./support.ts";

const [lambda, mu] = [3, 2];
const material = elastic({
  young: (mu * (3 * lambda + 2 * mu)) / (lambda + mu),
  poisson: lambda / (2 * (lambda + mu)),
});

describe.each(VARIANTS)("$element on $cell, $integration", ({ cell, element, integration }) => {
  const part = ELEMENTS[element]({ on: "body", material, integration });
  const dimension = dimensionOf(cell);
  const held = (mesh, u) =>
    support({ on: boundaryOf(mesh), ux: (p) => u(p)[0], uy: (p) => u(p)[1], uz: (p) => u(p)[2] });

  test.each([1, -1])("passes the patch test on distorted cells of handedness %i", async (hand) => {
    const mesh = mapNodes(distortedBody(cell), ([x, y, z]) => [x, hand * y, z]);
    // A ring has a uniform stress only without shear, and with the same strain across and around it.
    const H = {
      solid: [
        [1, 2, 3],
        [-4, 5, 6],
        [7, 1, -2],
      ],
      axisymmetric: [
        [2, 0, 0],
        [0, -3, 0],
        [0, 0, 2],
      ],
      planeStrain: [
        [1, 2, 0],
        [-4, 5, 0],
        [0, 0, 0],
      ],
      planeStress: [
        [1, 2, 0],
        [-4, 5, 0],
        [0, 0, (-6 * lambda) / (lambda + 2 * mu)],
      ],
    }[element];
    const u = ({ x, y, z }) => H.map((row) => row[0] * x + row[1] * y + row[2] * z);
    const strain = [
      [0, 0],
      [1, 1],
      [2, 2],
      [0, 1],
      [1, 2],
      [0, 2],
    ].map(([i, j]) => (H[i][j] + H[j][i]) / 2);
    const stress = strain.map((e, k) => 2 * mu * e + (k < 3 ? lambda * (strain[0] + strain[1] + strain[2]) : 0));
    const [, step] = (await solveStatic(createModel(mesh, [part, held(mesh, u)]))).steps;
    expect(fieldError(step, "displacement", u)).toBeLessThan(1e-11);
    expect(fieldError(step, "strain", () => strain)).toBeLessThan(1e-10);
    expect(fieldError(step, "stress", () => stress)).toBeLessThan(1e-9);
  });

  test("has the rigid-body modes, and no other without energy", () => {
    // A lone cell with two points a direction has spurious modes, which neighbours remove.
    const lowered = integration === "reduced" && referenceCell(cell).order === 2;
    const model = createModel(
      mapNodes(unitBody(cell, lowered ? 2 : 1), ([x, y, z]) => [x + 0.2 * y, y + 0.1 * x * y, z]),
      [part],
    );
    const { count } = model.unknowns;
    const values = new Float64Array(count);
    const tangent = createSystem(model).tangent({ values, previous: values, time: 0, timeStep: 0, loadFactor: 0 });
    const dense = Array.from(values, (_, j) => Array.from(multiply(tangent, values.with(j, 1))));
    const energies = new EigenvalueDecomposition(new Matrix(dense), { assumeSymmetric: true }).realEigenvalues;
    const modes = element === "axisymmetric" ? 1 : dimension === 2 ? 3 : 6;
    expect(energies.filter((energy) => Math.abs(energy) < 1e-10)).toHaveLength(modes);
    expect(energies.filter((energy) => energy > 1e-6)).toHaveLength(count - modes);
  });

  test("has the tangent of its forces", () => {
    expect(checkTangent(createModel(unitBody(cell, 1), [part])).error).toBeLessThan(1e-7);
  });

  if (element !== "solid" && element !== "planeStrain") return;
  test("converges at its order", async () => {
    // u = d sin(k · x), so that −div σ = (μ |k|² d + (λ + μ)(k · d) k) sin(k · x).
    const [k, d] = [
      [1.3, 0.9, 1.1],
      [1, -2, 1.5],
    ].map((vector) => vector.map((v, i) => (i < dimension ? v : 0)));
    const wave = ({ x, y, z }) => Math.sin(k[0] * x + k[1] * y + k[2] * z);
    const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    const bodyForce = k
      .slice(0, dimension)
      .map((_, i) => (p) => (mu * dot(k, k) * d[i] + (lambda + mu) * dot(k, d) * k[i]) * wave(p));
    const u = (place) => d.map((amplitude) => amplitude * wave(place));
    const { order } = referenceCell(cell);
    const errors = [];
    for (const divisions of dimension === 3 && order === 2 ? [3, 6] : [8, 16]) {
      const mesh = mapNodes(unitBody(cell, divisions), ([x, y, z]) => [x + 0.2 * y, y + 0.1 * x * y, z]);
      const { steps } = await solveStatic(createModel(mesh, [part, held(mesh, u), load({ on: "body", bodyForce })]));
      errors.push(fieldError(steps[1], "displacement", u));
    }
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(order + 0.75);
  });
});
