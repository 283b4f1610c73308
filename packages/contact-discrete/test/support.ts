import { elastic } from "@fe/materials";
import { box, join, rectangle, referenceCell } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";

export const material = elastic({ young: 1000, poisson: 0 });
export const fixed = (on) => support({ on, ux: 0, uy: 0, uz: 0 });
export const solve = (mesh, terms, options) => solveStatic(createModel(mesh, terms), options);
export const total = (result, component, on, time) =>
  result.probe({ field: "reaction", component, on, reduce: "sum", time });
export const range = (result, field, on) => ["min", "max"].map((reduce) => result.probe({ field, on, reduce }));

/** Two unit blocks, "top" a little above "base" along y. */
export function stack(cell, gap) {
  const inSpace = referenceCell(cell).dimension === 3;
  const one = (name, y) =>
    inSpace
      ? box({ name, from: [0, y, 0], to: [1, y + 1, 1], divisions: 2, cell })
      : rectangle({ name, from: [0, y], to: [1, y + 1], divisions: 2, cell });
  return join([one("base", -1), one("top", gap)]);
}
export const zone = { slave: "top.yMin", master: "base.yMax" };
export const press = (element, uy) => [
  element({ on: ["top", "base"], material }),
  fixed("base.yMin"),
  support({ on: "top.yMax", ux: 0, uy, uz: 0 }),
];

export const ALGORITHMS = ["active-set", "projected-cg", "lagrangian", "penalty"];

/** Options under which an algorithm is exact, or as good as exact. */
export const stiff = (algorithm) => (algorithm === "penalty" ? { algorithm, normalStiffness: 1e16 } : { algorithm });
