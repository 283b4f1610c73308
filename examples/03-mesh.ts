// @fe/mesh alone: a ring is swept into a tube and bent into an elbow, whose volume its cells then give.
import { mkdirSync, writeFileSync } from "node:fs";
import { cellOf, extrude, mapNodes, nodesOf, positionOf, quadrature, ring, selectCells } from "@fe/mesh";
import { writeVtu } from "@fe/mesh/io";

const [inner, outer, bend, angle] = [8, 10, 30, Math.PI / 2];

const section = ring({ name: "elbow", radii: [inner, outer], divisions: [1, 20], cell: "QUAD8" });
const tube = extrude(section, { by: [0, 0, angle], divisions: 12 });
const mesh = mapNodes(tube, ([x, y, turn]) => [(bend + x) * Math.cos(turn), (bend + x) * Math.sin(turn), -y]);

// The volume is the integral of the Jacobian, whose columns are Σ xₐ ∂Nₐ/∂ξₖ.
let volume = 0;
for (const cell of selectCells(mesh, "elbow")) {
  const { type, gradient, nodeCount } = cellOf(mesh, cell);
  const [{ points, weights }, slopes] = [quadrature(type, 4), new Float64Array(3 * nodeCount)];
  const places = Array.from(nodesOf(mesh, cell), (node) => positionOf(mesh, node));
  weights.forEach((weight, q) => {
    gradient(points.subarray(3 * q), slopes);
    const J = (i: number, k: number) => places.reduce((sum, x, a) => sum + x[i % 3] * slopes[3 * a + k], 0);
    for (const i of [0, 1, 2]) volume += weight * J(i, 0) * (J(i + 1, 1) * J(i + 2, 2) - J(i + 2, 1) * J(i + 1, 2));
  });
}
const pappus = Math.PI * (outer ** 2 - inner ** 2) * bend * angle;
console.log(`Volume: ${volume.toFixed(1)}; closed form: ${pappus.toFixed(1)}`);

mkdirSync("results", { recursive: true });
writeFileSync("results/03-mesh.vtu", writeVtu(mesh));
console.log('Open results/03-mesh.vtu with "fe view".');
