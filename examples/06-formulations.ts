// One problem under each contact formulation: a steel roller is pressed on a steel block, in plane strain.
import { continuousContact } from "@fe/contact-continuous";
import { discreteContact } from "@fe/contact-discrete";
import { lacContact } from "@fe/contact-lac";
import { load, planeStrain } from "@fe/elements";
import { elastic } from "@fe/materials";
import { join, mapNodes, rectangle } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";
import { save } from "./support/save.ts";

const [radius, young, poisson, force] = [100, 210e3, 0.3, 400];

// Half of each body is meshed, and the two meshes do not match. That makes the discrete pressure uneven.
const cap = rectangle({ name: "roller", to: [20, 20], divisions: [60, 30], grading: [60, 100], cell: "QUAD8" });
const mesh = join([
  mapNodes(cap, ([x, y]) => [x, y + (1 - y / 20) * (radius - Math.sqrt(radius ** 2 - x ** 2))]),
  rectangle({ name: "block", from: [0, -20], to: [20, 0], divisions: [47, 30], grading: [60, 0.01], cell: "QUAD8" }),
]);

// Hertz gives p₀ = √(F E* / (π R)) for a force F per unit length, with E* = E / (2 − 2ν²).
const hertz = Math.sqrt((force * young) / (2 - 2 * poisson ** 2) / (Math.PI * radius));

for (const contact of [lacContact, continuousContact, discreteContact]) {
  const model = createModel(mesh, [
    planeStrain({ on: ["roller", "block"], material: elastic({ young, poisson }) }),
    contact({ slave: "roller.yMin", master: "block.yMax" }), // The one word that changes
    support({ on: ["roller.xMin", "block.xMin"], ux: 0 }),
    support({ on: "block.yMin", uy: 0 }),
    load({ on: "roller.yMax", pressure: force / 40 }),
  ]);
  const result = await solveStatic(model);
  const peak = result.probe({ field: "contactPressure", reduce: "max" });
  console.log(
    `${contact.name}: ${peak.toFixed(1)} MPa in ${result.stats.iterations} iterations; closed form: ${hertz.toFixed(1)} MPa`,
  );
  if (contact === lacContact) save(model, result);
}
