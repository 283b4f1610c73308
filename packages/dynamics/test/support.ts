import { groundSpring, pointMass } from "@fe/elements";
import { elastic } from "@fe/materials";
import { line } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { expect } from "vitest";
import { solveDynamic } from "../src/index.ts";

export const TAU = 2 * Math.PI;
export const rubber = (more) => elastic({ young: 100, poisson: 0, density: 1, ...more });
export const clamp = (on) => support({ on, ux: 0, uy: 0, uz: 0, rx: 0, ry: 0, rz: 0 });
export const until = (end, steps) => [0, { to: end, steps }];

export const move = (mesh, terms, options) => solveDynamic(createModel(mesh, terms), { keep: "all", ...options });
export const history = (result, probe) => result.steps.map((step) => step.probe(probe));
export const energy = (result, kind) => history(result, { field: `energy.${kind}` });
export const frequencies = ({ modes }) => modes.map((mode) => mode.probe({ field: "frequency" }));

/** Expects numbers within a share of others. */
export function expectNear(found, exact, share) {
  expect([found].flat()).toHaveLength([exact].flat().length);
  for (const [k, value] of [exact].flat().entries())
    expect(Math.abs([found].flat()[k] / value - 1), `${[found].flat()[k]} against ${value}`).toBeLessThan(share);
}

/** A mass of 2 on a spring of 8, which swings along x at 2 radians per unit time. */
export const BOB = "rod.end";
export const oneNode = line({ name: "rod", to: [1, 0, 0], divisions: 1 });
export const oscillator = (damping) => [
  pointMass({ on: BOB, mass: 2 }),
  groundSpring({ on: BOB, stiffness: [8, 0, 0], damping: damping && [damping, 0, 0] }),
  support({ on: BOB, uy: 0, uz: 0 }),
];
export const SWING = { field: "displacement", component: "x", on: BOB };
