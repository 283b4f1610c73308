// Joints: one cantilever is a solid at its root, a shell in the middle and a beam at its tip.
import { beam } from "@fe/beams";
import { edgeLink } from "@fe/contact-lac";
import { load, solid } from "@fe/elements";
import { elastic } from "@fe/materials";
import { box, join, line, rectangle } from "@fe/mesh";
import { createModel, sectionLink, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";
import { shell } from "@fe/shells";
import { save } from "./support/save.ts";

const [width, depth, young, force] = [20, 5, 210e3, 10];
const material = elastic({ young, poisson: 0.3 });

const mesh = join([
  box({ name: "root", from: [0, -10, -2.5], to: [200, 10, 2.5], divisions: [40, 4, 2], cell: "HEXA20" }),
  rectangle({ name: "middle", from: [200, -10], to: [400, 10], divisions: [20, 3], cell: "QUAD8" }),
  line({ name: "tip", from: [400, 0, 0], to: [600, 0, 0], divisions: 1 }),
]);
const model = createModel(mesh, [
  solid({ on: "root", material }),
  shell({ on: "middle", material, thickness: depth }),
  beam({ on: "tip", material, section: { shape: "rectangle", sizeY: width, sizeZ: depth } }),
  edgeLink({ on: "middle.xMin", to: "root.xMax" }),
  sectionLink({ on: "middle.xMax", to: { at: [400, 0, 0], of: "tip" } }),
  support({ on: "root.xMin", ux: 0, uy: 0, uz: 0 }),
  load({ on: { at: [600, 0, 0] }, force: [0, 0, force] }),
]);
const result = await solveStatic(model);

const lift = result.probe({ field: "displacement", component: "z", on: { at: [600, 0, 0] } });
const theory = (4 * force * 600 ** 3) / (young * width * depth ** 3);
console.log(`Lift of the tip: ${lift.toFixed(3)} mm; closed form: ${theory.toFixed(3)} mm`);
save(model, result);
