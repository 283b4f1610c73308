import { axisymmetric, planeStrain, solid } from "@fe/elements";
import { elastic } from "@fe/materials";
import { box, join, mapNodes, rectangle, referenceCell, toQuadratic } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";
import { expect } from "vitest";
import { lacContact } from "../src/index.ts";

export const zone = { slave: "top.yMin", master: "base.yMax" };
export const range = (result, field, rest) => ["min", "max"].map((reduce) => result.probe({ field, reduce, ...rest }));
export const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));
export const elementOn = (cell) => (referenceCell(cell).dimension === 3 ? solid : planeStrain);
export const pairsOf = (cells) => cells.flatMap((slave) => cells.map((master) => [slave, master]));
export const material = elastic({ young: 1000, poisson: 0 });

/** Cells with every type of face on their sides. */
export const PLANE = ["TRIA3", "QUAD4", "TRIA6", "QUAD8", "QUAD9"];
export const SPATIAL = ["TETRA4", "HEXA8", "TETRA10", "HEXA20", "HEXA27"];

export function piece(name, cell, from, to, divisions, grading = 1) {
  const options = { name, cell, divisions, grading };
  if (referenceCell(cell).dimension === 3) return box({ ...options, from, to });
  return rectangle({ ...options, from: from.slice(0, 2), to: to.slice(0, 2), divisions: divisions.slice(0, 2) });
}

/** A unit block from the height `y` up, whose columns of nodes are shifted at random. Its edges are straight. */
export function shaken(name, cell, y, seed) {
  let state = 1 + 7919 * seed;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const [across, deep] = [0, 1].map(() => 2 + Math.floor(2.9 * random()));
  const { linear, order, nodeCount } = referenceCell(cell);
  const shifts = new Map();
  const mesh = mapNodes(piece(name, linear, [0, y, 0], [1, y + 1, 1], [across, 1, deep]), ([x, height, z]) => {
    const key = `${x.toFixed(6)} ${z.toFixed(6)}`;
    if (!shifts.has(key)) shifts.set(key, [random() - 0.5, random() - 0.5]);
    const shifted = (at, k, count) => (at % 1 === 0 ? at : at + (0.4 * shifts.get(key)[k]) / count);
    return [shifted(x, 0, across), height, shifted(z, 1, deep)];
  });
  return order === 1 ? mesh : toQuadratic(mesh, { complete: nodeCount === 9 || nodeCount === 27 });
}

/** Two unit blocks whose meshes do not match are pressed together to a stress of 10. */
export function press(
  slaveCell,
  masterCell,
  joint,
  { revolved, gap = 0, motion = {}, times, seed = 1, onWarning } = {},
) {
  const mesh = join([shaken("base", masterCell, -1, 2 * seed), shaken("top", slaveCell, gap, 2 * seed + 1)]);
  const model = createModel(mesh, [
    (revolved ? axisymmetric : elementOn(slaveCell))({ on: ["top", "base"], material }),
    support({ on: "base.yMin", ux: 0, uy: 0, uz: 0 }),
    support({ on: "top.yMax", ux: 0, uy: -0.02, uz: 0, ...motion }),
    joint.declare ? joint : lacContact({ ...zone, ...joint }),
  ]);
  return solveStatic(model, { times, keep: "all", onWarning });
}
