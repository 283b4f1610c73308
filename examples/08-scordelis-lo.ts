// A shell: the cylindrical roof of Scordelis and Lo sags under its own weight. A quarter of it is meshed.
import { load } from "@fe/elements";
import { elastic } from "@fe/materials";
import { mapNodes, rectangle } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";
import { shell } from "@fe/shells";
import { save } from "./support/save.ts";

const [radius, length, angle] = [25, 50, (40 * Math.PI) / 180];

const flat = rectangle({ name: "roof", to: [angle, length / 2], divisions: 8, cell: "QUAD8" });
const mesh = mapNodes(flat, ([a, y]) => [radius * Math.sin(a), y, radius * Math.cos(a)]);
const model = createModel(mesh, [
  shell({ on: "roof", material: elastic({ young: 4.32e8, poisson: 0 }), thickness: 0.25 }),
  support({ on: "roof.xMin", ux: 0, ry: 0, rz: 0 }),
  support({ on: "roof.yMin", uy: 0, rx: 0, rz: 0 }),
  // The end rests on a diaphragm.
  support({ on: "roof.yMax", ux: 0, uz: 0 }),
  load({ on: "roof", traction: [0, 0, -90] }),
]);
const result = await solveStatic(model);

const sag = -result.probe({ field: "displacement", component: "z", reduce: "min" });
console.log(`Sag of the free edge: ${sag.toFixed(4)}; published: 0.3024`);
save(model, result);
