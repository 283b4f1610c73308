// Impact: a steel ball hits a rigid floor at 50 mm/s. Units are mm, t and s.
import { lacContact } from "@fe/contact-lac";
import { solveDynamic } from "@fe/dynamics";
import { axisymmetric } from "@fe/elements";
import { elastic } from "@fe/materials";
import { join, line, mapNodes, rectangle } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { save } from "./support/save.ts";

const [radius, young, poisson, density, speed] = [10, 210e3, 0.3, 7.85e-9, 50];

// A rectangle is rounded into half a disc, with small cells where it lands.
const square = rectangle({
  name: "ball",
  from: [0, -1],
  to: [1, 1],
  divisions: [20, 16],
  grading: [200, 400],
  cell: "QUAD8",
});
const ball = mapNodes(square, ([u, v]) =>
  [u * Math.sqrt(1 - v ** 2 / 2), 1 + v * Math.sqrt(1 - u ** 2 / 2)].map((x) => radius * x),
);
const floor = line({ name: "floor", from: [radius, 0], to: [-1, 0], divisions: 1 });

const model = createModel(join([ball, floor]), [
  axisymmetric({ on: "ball", material: elastic({ young, poisson, density }) }),
  support({ on: "ball.xMin", ux: 0 }),
  lacContact({ slave: "ball.yMin", master: "floor" }),
]);

// The floor's impulse in each step, per radian, gives its mean force.
const [timeStep, steps] = [1.5e-6, 60];
const forces: number[] = [];
const result = await solveDynamic(model, {
  times: [0, { to: steps * timeStep, steps }],
  initialVelocity: [{ on: "ball", value: [0, -speed] }],
  onStep(step) {
    const impulse = step.probe({ field: "contactImpulse", component: "y", on: "ball", reduce: "sum" });
    forces.push((2 * Math.PI * impulse) / timeStep);
  },
});

// Hertz: the force is k δ^1.5, and at its peak it has stored all the kinetic energy.
const mass = (4 / 3) * Math.PI * radius ** 3 * density;
const k = (4 * young * Math.sqrt(radius)) / (3 * (1 - poisson ** 2));
const hertz = k * ((1.25 * mass * speed ** 2) / k) ** 0.6;
const rebound = (2 * Math.PI * result.probe({ field: "momentum", component: "y", on: "ball", reduce: "sum" })) / mass;
console.log(`Peak force: ${Math.max(...forces).toFixed(2)} N; closed form: ${hertz.toFixed(2)} N`);
console.log(`The ball leaves at ${rebound.toFixed(1)} mm/s.`);
save(model, result);
