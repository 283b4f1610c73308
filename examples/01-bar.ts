// A model is a mesh and a list of terms: here a steel bar, two supports and a pull. Units are mm and N.
import { load, planeStress } from "@fe/elements";
import { elastic } from "@fe/materials";
import { rectangle } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";
import { save } from "./support/save.ts";

const [length, young, stress] = [100, 210e3, 150];

const mesh = rectangle({ name: "bar", to: [length, 20], divisions: [10, 2] });
const model = createModel(mesh, [
  planeStress({ on: "bar", material: elastic({ young, poisson: 0.3 }) }),
  support({ on: "bar.xMin", ux: 0 }),
  support({ on: "bar.yMin", uy: 0 }),
  load({ on: "bar.xMax", traction: [stress, 0] }),
]);
const result = await solveStatic(model);

const stretch = result.probe({ field: "displacement", component: "x", on: "bar.xMax", reduce: "mean" });
console.log(`Stretch: ${stretch.toFixed(5)} mm; closed form: ${((stress * length) / young).toFixed(5)} mm`);
save(model, result);
