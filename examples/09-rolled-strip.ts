// Large rotation: a moment at its end rolls a strip up twice.
import { load } from "@fe/elements";
import { elastic } from "@fe/materials";
import { rectangle } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";
import { shell } from "@fe/shells";
import { save } from "./support/save.ts";

const [length, thickness, young, turns] = [12, 0.1, 1.2e6, 2];
const moment = (((2 * Math.PI * turns) / length) * young * thickness ** 3) / 12;

const mesh = rectangle({ name: "strip", to: [length, 1], divisions: [24, 1], cell: "QUAD8" });
const model = createModel(mesh, [
  shell({ on: "strip", material: elastic({ young, poisson: 0 }), thickness, kinematics: "large-rotation" }),
  support({ on: "strip.xMin", ux: 0, uy: 0, uz: 0, rx: 0, ry: 0, rz: 0 }),
  load({ on: "strip.xMax", distributedMoment: [0, ({ t }) => -moment * t, 0] }),
]);
const result = await solveStatic(model, { times: [0, { to: 1, steps: 16 }] });

const rotation = -result.probe({ field: "rotation", component: "y", on: "strip.xMax", reduce: "mean" });
console.log(`Turns of the end: ${(rotation / (2 * Math.PI)).toFixed(3)}; closed form: ${turns.toFixed(3)}`);
save(model, result);
