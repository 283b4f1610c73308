import { type DiscreteOptions, discreteContact } from "@fe/contact-discrete";
import { solid } from "@fe/elements";
import { elastic } from "@fe/materials";
import type { Mesh } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";
import { HERTZ, hertz } from "./problems/structured.ts";

/** The active set comes first: the others are compared with it. */
const ALGORITHMS: Record<string, Partial<DiscreteOptions>> = {
  "active-set": { algorithm: "active-set" },
  "projected-cg": { algorithm: "projected-cg" },
  "projected-cg, admissible": { algorithm: "projected-cg", lineSearch: "admissible" },
  "projected-cg, dirichlet": { algorithm: "projected-cg", preconditioner: "dirichlet" },
  lagrangian: { algorithm: "lagrangian" },
  penalty: { algorithm: "penalty" },
};

/** The discrete algorithms on a quarter of a ball's cap, pressed on a block. Size 23 has 50,337 unknowns. */
export async function benchmarkAlgorithms(size = 23): Promise<void> {
  // Whichever came first would otherwise pay for the compiler.
  for (const options of Object.values(ALGORITHMS)) await solveHertz(hertz(5).mesh, options);
  const { mesh } = hertz(size);
  const runs = [];
  for (const [algorithm, options] of Object.entries(ALGORITHMS))
    runs.push({ algorithm, ...(await solveHertz(mesh, options)) });
  const [first] = runs;
  console.log(`hertz ${size}: ${first.unknowns} unknowns`);
  console.table(
    runs.map(({ algorithm, seconds, iterations, factorizations, force }) => ({
      algorithm,
      seconds: Number(seconds.toPrecision(3)),
      ratio: Number((seconds / first.seconds).toFixed(2)),
      iterations,
      factorizations,
      force: Number(force.toFixed(2)),
    })),
  );
}

async function solveHertz(mesh: Mesh, options: Partial<DiscreteOptions>) {
  const model = createModel(mesh, [
    solid({ on: ["punch", "base"], material: elastic({ young: 210e3, poisson: 0.3 }) }),
    discreteContact({ slave: "punch.zMin", master: "base.zMax", ...options }),
    support({ on: ["punch.xMin", "base.xMin"], ux: 0 }),
    support({ on: ["punch.yMin", "base.yMin"], uy: 0 }),
    support({ on: "base.zMin", ux: 0, uy: 0, uz: 0 }),
    support({ on: "punch.zMax", ux: 0, uy: 0, uz: HERTZ.overlap - HERTZ.approach }),
  ]);
  const result = await solveStatic(model);
  return {
    ...result.stats,
    force: result.probe({ field: "reaction", component: "z", on: "punch.zMax", reduce: "sum" }),
  };
}
