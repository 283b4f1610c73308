import { type DiscreteOptions, discreteContact } from "@fe/contact-discrete";
import { solid } from "@fe/elements";
import { elastic } from "@fe/materials";
import { box, join, type Mesh, mapNodes } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";

const [RADIUS, SIDE, APPROACH] = [50, 10, 0.08];

/** This much of the approach is in the mesh, as it is in the problem that the peers solve. */
const OVERLAP = 0.005;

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
  for (const options of Object.values(ALGORITHMS)) await solveHertz(hertzMesh(5), options);
  const mesh = hertzMesh(size);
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
    support({ on: "punch.zMax", ux: 0, uy: 0, uz: OVERLAP - APPROACH }),
  ]);
  const result = await solveStatic(model);
  return {
    ...result.stats,
    force: result.probe({ field: "reaction", component: "z", on: "punch.zMax", reduce: "sum" }),
  };
}

function hertzMesh(size: number): Mesh {
  const layers = roundToEven(0.75 * size);
  const cube = (name: string, across: number, bottom: number) =>
    box({ name, from: [0, 0, bottom], to: [1, 1, bottom + 1], divisions: [across, across, layers] });
  // Cells are nearly alike around the point of contact, and grow away from it.
  const graded = (point: readonly number[]) => point.map((share) => (SIDE * Math.sinh(3 * share)) / Math.sinh(3));
  const punch = mapNodes(cube("punch", size, 0), (point) => {
    const [x, y, z] = graded(point);
    const rise = RADIUS - Math.sqrt(RADIUS ** 2 - x ** 2 - y ** 2);
    return [x, y, z + rise * (1 - z / SIDE) - OVERLAP];
  });
  return join([punch, mapNodes(cube("base", roundToEven(0.85 * size), -1), graded)]);
}

/** Halves go to the even neighbour, as they do in the peers' meshes. */
function roundToEven(value: number): number {
  return value % 1 === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
}
