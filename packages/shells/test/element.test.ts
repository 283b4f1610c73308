import { load } from "@fe/elements";
import { neoHookean, orthotropic, vonMises } from "@fe/materials";
import { checkTangent, createModel, support } from "@fe/model";
import { createSystem, dot, largestMagnitude } from "@fe/model/internal";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { shell } from "../src/index.ts";
import {
  arc,
  CELLS,
  clamp,
  cork,
  firstTerm,
  mean,
  plate,
  seededRandom,
  solve,
  stateOf,
  steel,
  turned,
  valuesOf,
  warped,
} from "./support.ts";

const sheet = (options) => shell({ on: "sheet", material: steel, thickness: 0.05, ...options });
const energyOf = (rows, values) => rows.reduce((sum, row, i) => sum + values[i] * dot(row, values), 0);

function zeroModes(mesh, options) {
  const model = createModel(mesh, [sheet(options)]);
  const { term, dense } = firstTerm(model);
  const rest = new Float64Array(model.unknowns.count);
  const rows = dense((sink) => term.assemble(stateOf(rest), rest.slice(), sink));
  // The centres have no translations of their own.
  const own = [...rows.keys()].filter((k) => rows[k][k] > 0);
  const matrix = new Matrix(own.map((i) => own.map((j) => rows[i][j])));
  const values = new EigenvalueDecomposition(matrix, { assumeSymmetric: true }).realEigenvalues;
  return values.filter((value) => value < 1e-13 * Math.max(...values)).length;
}

describe.each(CELLS)("%s", (cell) => {
  // Triangles that are too stocky to be tied by default are a few percent too stiff on these meshes.
  const accuracies = [[{ tiedTriangles: true }, 0.015], ...(cell === "TRIA6" ? [[{}, 0.04]] : [])];

  test.each([
    ["flat", plate(cell, [1, 1], 2)],
    ["warped", warped(cell, 2)],
    ["larger", warped(cell, [3, 2])],
    ["cylindrical", arc(cell, { radius: 1, angle: 1, length: 1 }, 2)],
  ])("a %s patch has exactly six motions without energy", (_, mesh) => {
    expect([false, true].map((tiedTriangles) => zeroModes(mesh, { tiedTriangles }))).toEqual([6, 6]);
  });

  test.each([1, 2, 3, 4, 5])("rigid rotation %i strains nothing, at any angle", (seed) => {
    const random = seededRandom(seed);
    const rotation = [random(), random(), random()].map((part) => part * seed);
    const model = createModel(warped(cell, 2), [sheet({ kinematics: "large-rotation" })]);
    const system = createSystem(model);
    let state = stateOf(new Float64Array(model.unknowns.count));
    for (let step = 1; step <= 8; step++) {
      const share = rotation.map((part) => (part * step) / 8);
      const values = valuesOf(model, (place) => [...turned(place, share).map((x, i) => x - place[i] + i), ...share]);
      state = { ...state, values, previous: state.values };
      system.update(state);
      expect(largestMagnitude(system.residual(state).values)).toBeLessThan(1e-11);
      system.commit(state);
    }
    const { field } = system.snapshot(state, system.residual(state).values);
    for (const name of ["membraneForce", "bendingMoment", "shearForce"])
      expect(largestMagnitude(field(name).values)).toBeLessThan(1e-11);
  });

  const plastic = vonMises({ young: 1000, poisson: 0.3, hardening: "kinematic", yield: 2, tangentModulus: 100 });
  const fibres = { youngX: 900, youngY: 100, youngZ: 100, poissonXY: 0.3, poissonXZ: 0.3, poissonYZ: 0.4 };
  const carbon = orthotropic({ ...fibres, shearXY: 50, shearXZ: 50, shearYZ: 30 });
  const plies = [30, -60].map((angle) => ({ material: carbon, thickness: 0.03, angle }));
  test.each([
    ["small", { kinematics: "small" }],
    ["small and plastic", { material: plastic }],
    ["elastic", {}],
    ["slender", { thickness: 0.01 }],
    ["of varying thickness", { thickness: ({ x }) => 0.03 + 0.04 * x }],
    ["plastic", { material: plastic, kinematics: "large-rotation" }],
    ["plastic in large strain", { material: plastic, kinematics: "large-strain" }],
    ["rubber", { material: neoHookean({ shear: 300, bulk: 3000 }), kinematics: "large-strain" }],
    ["a laminate", { material: undefined, thickness: undefined, plies }],
  ])("the tangent is exact at large random rotations, with a follower pressure: %s", (name, options) => {
    const kinematics = name.startsWith("small") ? "small" : "large-rotation";
    const pressure = load({ on: "sheet", pressure: 5, follower: true });
    const model = createModel(warped(cell, [2, 1]), [sheet({ kinematics, ...options }), pressure]);
    const random = seededRandom(name.length);
    const shaken = (rotation) =>
      valuesOf(model, (place) => [
        ...turned(place, rotation).map((x, i) => x - place[i] + 0.01 * random()),
        ...rotation.map((part) => part + 0.3 * random()),
      ]);
    const [history, values] = [[shaken([1.1, -0.7, 1.5]), shaken([2, -2.2, 2.4])], shaken([2.9, -1.6, 3])];
    const check = checkTangent(model, { values, history });
    expect(check.error, check.worst).toBeLessThan(1e-5);
  });

  test.each([1e-1, 1e-2, 1e-3, 1e-4])("a clamped plate of thickness %f does not lock in shear", async (thickness) => {
    const edges = ["xMin", "xMax", "yMin", "yMax"].map((side) => `sheet.${side}`);
    const pressure = load({ on: "sheet", pressure: -(1000 * thickness ** 3) / (12 * 0.91) });

    // Kirchhoff's factor, and Mindlin's for the thick plate.
    const exact = thickness === 0.1 ? 0.001505 : 0.001265;
    for (const [options, error] of accuracies) {
      const result = await solve(plate(cell, [1, 1], 12), [sheet({ thickness, ...options }), clamp(edges), pressure]);
      expect(Math.abs(mean(result, "displacement", "z", { at: [0.5, 0.5, 0] }) / exact - 1)).toBeLessThan(error);
    }
  });

  test.each([1e-2, 1e-3, 1e-4])("a quarter ring of thickness %f does not lock in its membrane", async (thickness) => {
    const mesh = arc(cell, { radius: 1, angle: Math.PI / 2, length: 0.2 }, [10, 1]);
    const force = load({ on: "sheet.xMax", traction: [(1000 * thickness ** 3) / 12, 0, 0] });
    for (const [options, error] of accuracies) {
      const result = await solve(mesh, [sheet({ material: cork, thickness, ...options }), clamp(), force]);
      expect(Math.abs(mean(result, "displacement", "x", "sheet.xMax") / (Math.PI / 4) - 1)).toBeLessThan(error);
    }
  });

  test("the mass has the kinetic energy of a thick tube that moves or spins", () => {
    const model = createModel(arc(cell, { radius: 1, angle: 1.5, length: 2 }, [12, 1]), [sheet({ thickness: 0.4 })]);
    const { term, dense } = firstTerm(model);
    const rows = dense(term.mass);
    const ofPower = (n) => (2 * 1.5 * 2 * (1.2 ** n - 0.8 ** n)) / n;
    const [moving, spinning] = [() => [0.6, 0, 0.8, 0, 0, 0], ([x, , z]) => [z, 0, -x, 0, 1, 0]];
    expect(energyOf(rows, valuesOf(model, moving))).toBeCloseTo(ofPower(2), 3.5);
    expect(energyOf(rows, valuesOf(model, spinning))).toBeCloseTo(ofPower(4), 3.5);
  });

  test("the geometric stiffness of a pressed plate cancels its stiffness at Bryan's load", () => {
    const model = createModel(plate(cell, [1, 1], 8), [sheet({ thickness: 0.01 })]);
    const { term, dense } = firstTerm(model);
    const pressed = stateOf(valuesOf(model, ([x, y]) => [-1e-4 * x, 0.3e-4 * y, 0, 0, 0, 0]));
    const geometric = dense((sink) => term.geometricStiffness(pressed, sink));
    const [sin, cos] = [Math.sin, Math.cos].map((wave) => (s) => wave(Math.PI * s));
    const slopes = ([x, y]) => [Math.PI * sin(x) * cos(y), -Math.PI * cos(x) * sin(y), 0];
    const mode = valuesOf(model, ([x, y]) => [0, 0, sin(x) * sin(y), ...slopes([x, y])]);
    // The mode bends with the energy π⁴ D, and buckles under 4 π² D.
    const critical = (-(Math.PI ** 4) / energyOf(geometric, mode)) * 1e-4 * 1000 * 0.01;
    expect(critical / (4 * Math.PI ** 2)).toBeCloseTo(1, 2);
  });

  test.each([0.05, 0.015, 0.001])(
    "a uniform stretch and curvature pass the patch test at a thickness of %f",
    async (thickness) => {
      const mesh = plate(cell, [1, 1], 3);
      const exact = {
        ux: ({ x, y }) => 1e-3 * (x + y / 2),
        uy: ({ x, y }) => 1e-3 * (y + x / 2),
        uz: ({ x, y }) => (1e-3 * (x * x + x * y + y * y)) / 2,
        rx: ({ x, y }) => 1e-3 * (y + x / 2),
        ry: ({ x, y }) => -1e-3 * (x + y / 2),
      };
      const on = ["xMin", "xMax", "yMin", "yMax"].map((side) => `sheet.${side}`);
      const result = await solve(mesh, [sheet({ thickness }), support({ on, ...exact })]);
      const stresses = [1 / 0.7, 1 / 0.7, 1 / 2.6];
      for (const [name, factor] of Object.entries({ membraneForce: thickness, bendingMoment: -(thickness ** 3) / 12 }))
        for (const [k, value] of result.field(name).values.entries())
          expect(value / factor).toBeCloseTo(stresses[k % 3], 6);
    },
  );
});
