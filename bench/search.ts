import { declareZone, NodePairing } from "@fe/contact";
import { solid } from "@fe/elements";
import { elastic } from "@fe/materials";
import { box, join, mapNodes, selectNodes } from "@fe/mesh";
import { createModel, displacement, type TermDefinition } from "@fe/model";
import { createSystem } from "@fe/model/internal";
import { bestSeconds } from "./assembly.ts";

/** The time to pair as many slave nodes as there are master faces, at first and after a slide, and how it grows. */
export function benchmarkSearch(faceCounts: readonly number[] = [10_000, 30_000, 100_000]): void {
  // The smallest size would otherwise pay for the compiler, and flatter the exponents.
  timeSearch(50);
  const rows = faceCounts.map((count) => timeSearch(Math.round(Math.sqrt(count))));
  console.table(
    rows.map(({ faces, nodes, paired, build, update }) => ({
      "master faces": faces,
      "slave nodes": nodes,
      paired,
      "build s": Number(build.toPrecision(3)),
      "update s": Number(update.toPrecision(3)),
      "update µs/node": Number(((1e6 * update) / nodes).toPrecision(3)),
    })),
  );
  const [first, last] = [rows[0], rows[rows.length - 1]];
  for (const stage of ["build", "update"] as const) {
    const exponent = Math.log(last[stage] / first[stage]) / Math.log(last.faces / first.faces);
    console.log(`The time to ${stage} grows as faces ^ ${exponent.toFixed(2)}`);
  }
}

/** Two wavy plates, half a face apart, whose meshes do not match. The master has `side` faces each way. */
function timeSearch(side: number) {
  const size = 1 / side;
  const plate = (name: string, divisions: number, height: number) =>
    box({ name, from: [0, 0, height], to: [1, 1, height + size], divisions: [divisions, divisions, 1] });
  const plates = join([plate("master", side, -size), plate("slave", side - 1, size / 2)]);
  const mesh = mapNodes(plates, ([x, y, z]) => [x, y, z + 0.03 * Math.sin(7 * x) * Math.sin(5 * y)]);

  const builders: (() => NodePairing)[] = [];
  const zone: TermDefinition = {
    name: "search",
    declare(plan) {
      const declared = declareZone(plan, { slave: "slave.zMin", master: "master.zMax" });
      return (context) => {
        const built = declared.build(context);
        builders.push(() => new NodePairing(context, built));
        return {};
      };
    },
  };
  const model = createModel(mesh, [
    solid({ on: ["slave", "master"], material: elastic({ young: 1, poisson: 0 }) }),
    zone,
  ]);
  // Only the zone is built: the solids are there to give its faces an outside.
  createSystem({ ...model, terms: model.terms.slice(1) });
  const [buildPairing] = builders;
  const build = bestSeconds(buildPairing, 3);

  const pairing = buildPairing();
  const table = model.unknowns.table(displacement);
  const previous = new Float64Array(model.unknowns.count);
  const values = previous.slice();
  // Every node moves on to another face, so that the one it had is only a first guess.
  for (const node of selectNodes(mesh, "slave")) values[table[3 * node]] = 1.3 * size;
  const update = bestSeconds(() => {
    pairing.rollback();
    pairing.update({ values, previous, time: 1, timeStep: 1, loadFactor: 1 });
  }, 3);
  const paired = pairing.matches.filter(({ pairs }) => pairs.length > 0).length;
  return { faces: pairing.zone.masterFaces.length, nodes: pairing.matches.length, paired, build, update };
}
