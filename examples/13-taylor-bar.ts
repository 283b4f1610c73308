// Plasticity in motion: a copper bar hits a rigid wall at 227 m/s, and mushrooms. Units are mm, t and s.
import { discreteContact } from "@fe/contact-discrete";
import { solveDynamic } from "@fe/dynamics";
import { axisymmetric } from "@fe/elements";
import { vonMises } from "@fe/materials";
import { join, line, rectangle } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { save } from "./support/save.ts";

const [radius, length] = [3.2, 32.4];
const copper = vonMises({
  young: 117e3,
  poisson: 0.35,
  density: 8.93e-9,
  hardening: "isotropic",
  yield: 400,
  tangentModulus: 100,
});

const mesh = join([
  rectangle({ name: "bar", to: [radius, length], divisions: [3, 16], grading: [1, 2], cell: "QUAD8" }),
  line({ name: "wall", from: [20, 0], to: [-1, 0], divisions: 1 }),
]);
const model = createModel(mesh, [
  axisymmetric({ on: "bar", material: copper, kinematics: "large-strain", integration: "reduced" }),
  support({ on: "bar.xMin", ux: 0 }),
  discreteContact({ slave: "bar.yMin", master: "wall" }),
]);
const result = await solveDynamic(model, {
  times: [0, { to: 4e-6, steps: 20 }, { to: 80e-6, steps: 76 }],
  initialVelocity: [{ on: "bar", value: [0, -227e3] }],
});

const moved = (component: string, at: number[]) => result.probe({ field: "displacement", component, on: { at } });
const [kinetic, dissipated] = ["kinetic", "dissipated"].map((kind) => result.probe({ field: `energy.${kind}` }));
// The reference is the length that is commonly quoted for this problem. It has not been checked against a paper.
console.log(
  `Final length: ${(length + moved("y", [0, length]) - moved("y", [0, 0])).toFixed(2)} mm; published: 21.43 mm`,
);
console.log(`The foot's radius is ${(radius + moved("x", [radius, 0])).toFixed(2)} mm.`);
console.log(`Per radian, ${dissipated.toFixed(0)} mJ are dissipated and ${kinetic.toFixed(0)} mJ are left as motion.`);
save(model, result);
