import { solid } from "@fe/elements";
import { elastic, vonMises } from "@fe/materials";
import { box, selectCells } from "@fe/mesh";
import { createModel, displacement } from "@fe/model";
import { createSystem } from "@fe/model/internal";

const steel = { young: 210e3, poisson: 0.3 };
const LAWS = {
  // A linear law is assembled once and kept, so this one hides that it is.
  elastic: { ...elastic(steel), linear: false },
  plastic: vonMises({ ...steel, hardening: "isotropic", yield: 240, tangentModulus: 2000 }),
};

/** Elements per second on one thread, with the scatter into the sparse matrix. Every plastic point is yielding. */
export function benchmarkAssembly(): void {
  const rows = [];
  for (const [cell, divisions] of [
    ["HEXA8", 24],
    ["TETRA10", 12],
  ] as const) {
    const mesh = box({ name: "body", to: [1, 1, 1], divisions, cell });
    const cells = selectCells(mesh, "body").length;
    for (const [law, kinematics] of [
      ["elastic", "small"],
      ["plastic", "small"],
      ["plastic", "large-strain"],
    ] as const) {
      const model = createModel(mesh, [solid({ on: "body", material: LAWS[law], kinematics })]);
      const system = createSystem(model);
      const values = new Float64Array(model.unknowns.count);
      model.unknowns.table(displacement).forEach((unknown, k) => {
        values[unknown] = 0.02 * Math.sin(mesh.coordinates[k - (k % 3) + ((k + 1) % 3)]);
      });
      const state = { values, previous: values, time: 1, timeStep: 1, loadFactor: 1 };
      const rate = (work: () => unknown) => Math.round(cells / bestSeconds(work) / 1000) * 1000;
      rows.push({
        cell,
        law,
        kinematics,
        "tangents/s": rate(() => system.tangent(state)),
        "residuals/s": rate(() => system.residual(state)),
      });
    }
  }
  console.table(rows);
}

/** The shortest of a few runs. The first ones also warm the compiler. */
export function bestSeconds(work: () => unknown, runs = 5): number {
  let best = Infinity;
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    work();
    best = Math.min(best, (performance.now() - start) / 1000);
  }
  return best;
}
