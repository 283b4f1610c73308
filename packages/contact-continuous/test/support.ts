import { axisymmetric, planeStrain, solid } from "@fe/elements";
import { elastic } from "@fe/materials";
import { box, join, mapNodes, rectangle, referenceCell } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";
import { continuousContact } from "../src/index.ts";

export const zone = { slave: "top.yMin", master: "base.yMax" };
export const range = (result, field, rest) => ["min", "max"].map((reduce) => result.probe({ field, reduce, ...rest }));
export const elementOn = (cell) => (referenceCell(cell).dimension === 3 ? solid : planeStrain);

export function piece(name, cell, from, to, divisions, grading = 1) {
  const options = { name, cell, divisions, grading };
  if (referenceCell(cell).dimension === 3) return box({ ...options, from, to });
  return rectangle({ ...options, from: from.slice(0, 2), to: to.slice(0, 2), divisions: divisions.slice(0, 2) });
}

/** Two unit blocks whose meshes do not match are pressed together to a stress of 10. */
export function patchTest(slaveCell, masterCell, options, { revolved = false, gap = 0, motion = {}, times } = {}) {
  const mesh = join([
    piece("base", masterCell, [0, -1, 0], [1, 0, 1], [3, 1, 2], 1.7),
    piece("top", slaveCell, [0, gap, 0], [1, 1 + gap, 1], [2, 1, 3], 0.6),
  ]);
  const model = createModel(mesh, [
    (revolved ? axisymmetric : elementOn(slaveCell))({
      on: ["top", "base"],
      material: elastic({ young: 1000, poisson: 0 }),
    }),
    support({ on: "base.yMin", ux: 0, uy: 0, uz: 0 }),
    support({ on: "top.yMax", ux: 0, uy: -0.02, uz: 0, ...motion }),
    continuousContact({ ...zone, ...options }),
  ]);
  return solveStatic(model, { times, keep: "all" });
}

/** A rounded punch is pressed on a block and then dragged. Returns the force on it, in units of `young · length`. */
export async function dragPunch(options, { length = 1, young = 1, divisions = 8, drag = 0.02 } = {}) {
  const punch = mapNodes(piece("top", "QUAD4", [-1, 0], [1, 1], [divisions, 3]), ([x, y]) => [x, y + 0.03 * x * x]);
  const mesh = mapNodes(join([piece("base", "QUAD4", [-2, -1], [2, 0], [divisions + 3, 3]), punch]), ([x, y]) => [
    length * x,
    length * y,
  ]);
  const model = createModel(mesh, [
    planeStrain({ on: ["top", "base"], material: elastic({ young, poisson: 0.3 }) }),
    support({ on: "base.yMin", ux: 0, uy: 0 }),
    support({ on: "top.yMax", ux: ({ t }) => length * drag * (t - 1), uy: -0.03 * length }),
    continuousContact({ ...zone, ...options }),
  ]);
  const errors = [];
  const result = await solveStatic(model, { times: [0, 1, 2], onIteration: ({ error }) => errors.push(error) });
  const force = ["X", "Y"].map((axis) => result.probe({ field: `contact.force${axis}` }) / young / length);
  return { force, result, errors };
}
