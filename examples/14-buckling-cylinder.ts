// Buckling: a thin cylinder under an axial load, first perfect, and then dented in the shape of its first mode.
import { solveBuckling, withImperfection } from "@fe/dynamics";
import { load } from "@fe/elements";
import { elastic } from "@fe/materials";
import { mapNodes, rectangle } from "@fe/mesh";
import { createModel, equalLink, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";
import { shell } from "@fe/shells";
import { save } from "./support/save.ts";

const [radius, height, thickness, young, poisson] = [200, 60, 1, 210e3, 0.3];

// A quarter of it, about the z axis, between four planes of symmetry.
const sheet = rectangle({ name: "wall", to: [Math.PI / 2, height], divisions: [24, 8], cell: "QUAD8" });
const perfect = mapNodes(sheet, ([angle, z]) => [radius * Math.cos(angle), radius * Math.sin(angle), z]);
const terms = [
  shell({ on: "wall", material: elastic({ young, poisson }), thickness, kinematics: "large-rotation" }),
  support({ on: "wall.xMin", uy: 0, rx: 0, rz: 0 }),
  support({ on: "wall.xMax", ux: 0, ry: 0, rz: 0 }),
  support({ on: "wall.yMin", uz: 0, rx: 0, ry: 0 }),
  support({ on: "wall.yMax", rx: 0, ry: 0 }),
  equalLink({ on: "wall.yMax", components: ["uz"] }),
  load({ on: "wall.yMax", traction: [0, 0, -thickness] }), // A stress of 1 MPa
];

const [mode] = (await solveBuckling(createModel(perfect, terms))).modes;
const classical = (young * thickness) / (radius * Math.sqrt(3 * (1 - poisson ** 2)));
console.log(
  `Buckling stress: ${mode.probe({ field: "bucklingFactor" }).toFixed(1)} MPa; closed form: ${classical.toFixed(1)} MPa`,
);

const dented = createModel(withImperfection(mode, 0.05 * thickness), terms);
const path = await solveStatic(dented, {
  times: [0, { to: 1, steps: 8 }],
  control: { type: "arc-length", length: 0.4 },
});
const stresses = path.steps.map((step) => step.probe({ field: "loadFactor" }));
console.log(`Dents of a twentieth of its thickness lower the peak to ${Math.max(...stresses).toFixed(1)} MPa.`);
save(dented, path);
