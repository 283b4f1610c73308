// Friction has a history: a punch is pressed into a block, and then dragged until it slides.
import { lacContact } from "@fe/contact-lac";
import { planeStrain } from "@fe/elements";
import { elastic } from "@fe/materials";
import { join, rectangle } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";
import { save } from "./support/save.ts";

const mesh = join([
  rectangle({ name: "punch", from: [-5, 0], to: [5, 2], divisions: [40, 8] }),
  rectangle({ name: "block", from: [-12, -10], to: [12, 0], divisions: [72, 30] }),
]);
const model = createModel(mesh, [
  planeStrain({ on: ["punch", "block"], material: elastic({ young: 210e3, poisson: 0.3 }) }),
  lacContact({ slave: "punch.yMin", master: "block.yMax", friction: 0.2 }),
  support({ on: "block.yMin", ux: 0, uy: 0 }),
  support({ on: "punch.yMax", ux: ({ t }) => 0.012 * Math.max(t - 1, 0), uy: ({ t }) => -0.01 * Math.min(t, 1) }),
]);

let share = 0;
const result = await solveStatic(model, {
  times: [0, 1, { to: 2, steps: 6 }],
  onStep({ time, probe }) {
    if (time <= 1) return;
    const [drag, push] = ["x", "y"].map((component) =>
      probe({ field: "reaction", component, on: "punch.yMax", reduce: "sum" }),
    );
    share = -drag / push;
    console.log(`At time ${time.toFixed(2)} the drag is ${share.toFixed(3)} of the push.`);
  },
});
console.log(`Once it slides: ${share.toFixed(3)}; closed form: 0.200`);
save(model, result);
