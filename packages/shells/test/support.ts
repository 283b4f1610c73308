import { elastic } from "@fe/materials";
import { mapNodes, rectangle } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";

export const CELLS = ["QUAD8", "TRIA6"];
export const CLAMPED = { ux: 0, uy: 0, uz: 0, rx: 0, ry: 0, rz: 0 };
export const steel = elastic({ young: 1000, poisson: 0.3, density: 2, expansion: 1e-3 });
export const cork = elastic({ young: 1000, poisson: 0, density: 2, expansion: 1e-3 });

export const plate = (cell, to, divisions, name = "sheet") => rectangle({ name, to, divisions, cell });

/** Twisted, curved both ways, and with no two cells alike. */
export const warped = (cell, divisions) =>
  mapNodes(plate(cell, [1, 1], divisions), ([x, y]) => [
    x + 0.1 * x * y,
    y + 0.08 * x * x,
    0.2 * x * x - 0.1 * y * y + 0.15 * x * y,
  ]);

/** A piece of a cylinder about y, whose normal points outwards. Its x runs around it from the top. */
export const arc = (cell, { radius, angle, length }, divisions, name = "sheet") =>
  mapNodes(plate(cell, [angle, length], divisions, name), ([a, y]) => [radius * Math.sin(a), y, radius * Math.cos(a)]);

export const clamp = (on = "sheet.xMin") => support({ on, ...CLAMPED });

export const solve = (mesh, terms, options) => solveStatic(createModel(mesh, terms), options);

export const mean = (result, field, component, on, time) =>
  result.probe({ field, component, on, time, reduce: "mean" });

export const range = (result, field, component, on) =>
  ["min", "max"].map((reduce) => result.probe({ field, component, on, reduce }));

/** Repeatable numbers in (−1, 1). */
export function seededRandom(seed) {
  let state = 1 + 7919 * seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return (2 * state) / 2147483647 - 1;
  };
}

/** A value for every unknown of a model, from the six components that a function gives each node's place. */
export function valuesOf({ mesh, unknowns }, at) {
  const values = new Float64Array(unknowns.count);
  for (let node = 0; 3 * node < mesh.coordinates.length; node++) {
    const six = at([...mesh.coordinates.subarray(3 * node, 3 * node + 3)]);
    for (const [k, name] of Object.keys(CLAMPED).entries()) values[unknowns.find(node, name)] = six[k];
  }
  return values;
}

/** Rodrigues' formula. */
export function turned(vector, rotation) {
  const angle = Math.hypot(...rotation);
  const axis = rotation.map((part) => part / angle);
  const along = axis.reduce((sum, part, i) => sum + part * vector[i], 0);
  return vector.map((part, i) => {
    const across = axis[(i + 1) % 3] * vector[(i + 2) % 3] - axis[(i + 2) % 3] * vector[(i + 1) % 3];
    return part * Math.cos(angle) + across * Math.sin(angle) + axis[i] * along * (1 - Math.cos(angle));
  });
}

/** The first term of a model, and what fills a dense matrix from the blocks that it adds. */
export function firstTerm(model) {
  const { count } = model.unknowns;
  const term = model.terms[0].build({ ...model, warn() {} });
  const dense = (fill) => {
    const rows = Array.from({ length: count }, () => new Float64Array(count));
    fill({
      add(unknowns, block) {
        for (const [k, entry] of block.entries())
          rows[unknowns[Math.floor(k / unknowns.length)]][unknowns[k % unknowns.length]] += entry;
      },
    });
    return rows;
  };
  return { term, dense };
}

export const stateOf = (values) => ({ values, previous: values.map(() => 0), time: 1, timeStep: 1, loadFactor: 1 });
