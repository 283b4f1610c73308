// Hertz contact: a steel ball is pressed on a steel block. Both are bodies of revolution about the y axis.
import { discreteContact } from "@fe/contact-discrete";
import { axisymmetric } from "@fe/elements";
import { elastic } from "@fe/materials";
import { join, mapNodes, rectangle } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";
import { save } from "./support/save.ts";

const [radius, young, poisson] = [100, 210e3, 0.3];

// Only the cap of the ball is meshed: a rectangle whose lower side is bent onto the sphere.
const cap = rectangle({ name: "ball", to: [20, 20], divisions: [60, 40], grading: [60, 100] });
const ball = mapNodes(cap, ([x, y]) => [x, y + (1 - y / 20) * (radius - Math.sqrt(radius ** 2 - x ** 2))]);
const block = rectangle({ name: "block", from: [0, -20], to: [20, 0], divisions: [60, 40], grading: [60, 0.01] });
const mesh = join([ball, block]);

const model = createModel(mesh, [
  axisymmetric({ on: ["ball", "block"], material: elastic({ young, poisson }) }),
  discreteContact({ slave: "ball.yMin", master: "block.yMax" }),
  support({ on: ["ball.xMin", "block.xMin"], ux: 0 }),
  support({ on: "block.yMin", uy: 0 }),
  support({ on: "ball.yMax", uy: ({ t }) => -0.01 * t }),
]);
const result = await solveStatic(model);

// Reactions are per radian. Hertz gives p₀ = ∛(6 F E*² / (π³ R²)), with E* = E / (2 − 2ν²).
const force = 2 * Math.PI * result.probe({ field: "reaction", component: "y", on: "block.yMin", reduce: "sum" });
const hertz = Math.cbrt((6 * force * (young / (2 - 2 * poisson ** 2)) ** 2) / (Math.PI ** 3 * radius ** 2));
const peak = result.probe({ field: "contactPressure", reduce: "max" });
console.log(
  `Peak pressure: ${peak.toFixed(1)} MPa; closed form: ${hertz.toFixed(1)} MPa; force: ${force.toFixed(0)} N`,
);
save(model, result);
