import { elastic } from "@fe/materials";
import { createModel, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";

export const [YOUNG, SHEAR] = [1000, 400];
export const steel = elastic({ young: YOUNG, poisson: 0.25, density: 2, expansion: 1e-3 });

export const clamp = (on) => support({ on, ux: 0, uy: 0, uz: 0, rx: 0, ry: 0, rz: 0 });
export const pin = (on, more = {}) => support({ on, ux: 0, uy: 0, uz: 0, ...more });

export const solve = (mesh, terms, options) => solveStatic(createModel(mesh, terms), options);

/** Reads the fields of a result at a point. */
export const reader = (result) => (field, component, at) => result.probe({ field, component, on: { at } });
