// Elasticity alone: a cantilever bends under its own weight.
import { load, solid } from "@fe/elements";
import { elastic } from "@fe/materials";
import { box } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";
import { save } from "./support/save.ts";

const [length, depth, young, density, g] = [2, 0.05, 210e9, 7850, 9.81];

const mesh = box({ name: "beam", to: [length, depth, depth], divisions: [40, 2, 2], cell: "HEXA20" });
const model = createModel(mesh, [
  solid({ on: "beam", material: elastic({ young, poisson: 0.3, density }) }),
  support({ on: "beam.xMin", ux: 0, uy: 0, uz: 0 }),
  load({ gravity: [0, 0, -g] }),
]);
const result = await solveStatic(model);

const sag = -result.probe({ field: "displacement", component: "z", on: "beam.xMax", reduce: "mean" });
const theory = (1.5 * density * g * length ** 4) / (young * depth ** 2);
console.log(`Sag of the tip: ${(1000 * sag).toFixed(3)} mm; closed form: ${(1000 * theory).toFixed(3)} mm`);
save(model, result);
