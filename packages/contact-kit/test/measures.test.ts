import { cellOf, nodesOf, selectCells, selectNodes, toQuadratic } from "@fe/mesh";
import { facePoints } from "@fe/model/internal";
import { describe, expect, test } from "vitest";
import { randomProblem } from "../src/index.ts";
import { Gauge } from "../src/measure/gauge.ts";

const CELLS = [
  ["plane-strain", "QUAD4"],
  ["axisymmetric", "TRIA6"],
  ["3d", "HEXA8"],
  ["3d", "HEXA20"],
  ["3d", "TETRA10"],
];

/** Each face of the slave, with the model's own integration points. */
const facesOf = (mesh, space) =>
  Array.from(selectCells(mesh, "slave.yMin"), (cell) => {
    const face = { reference: cellOf(mesh, cell), nodes: nodesOf(mesh, cell) };
    const points = facePoints(face, mesh.coordinates, space === "axisymmetric");
    const integral = (read) => points.reduce((sum, point) => sum + point.area * read(point), 0);
    return { ...face, integral, area: integral(() => 1) };
  });

function fieldOnSlave(mesh, at) {
  const field = new Float64Array(mesh.coordinates.length);
  for (const node of selectNodes(mesh, "slave"))
    field.set(at(mesh.coordinates.subarray(3 * node, 3 * node + 3)), 3 * node);
  return field;
}

/** The consistent nodal forces of a pressure that is uniform on each face. */
function forcesOf(mesh, faces, pressureOn) {
  const forces = new Float64Array(mesh.coordinates.length);
  for (const [f, { nodes, integral }] of faces.entries())
    for (const [a, node] of nodes.entries()) forces[3 * node + 1] += pressureOn(f) * integral(({ shape }) => shape[a]);
  return forces;
}

describe.each(CELLS)("in %s on %s", (space, slaveCell) => {
  const problem = randomProblem(2, { space, slaveCell, shape: "flat", width: 1 });
  const { mesh } = problem;
  const faces = facesOf(mesh, space);
  const start = mesh.coordinates[3 * faces[0].nodes[0] + 1];
  const gapAt = ([x, , z]) => 0.01 * (x - 0.8) + 0.02 * z;
  const tilted = fieldOnSlave(mesh, (point) => [0.03, gapAt(point) - start, 0]);
  const read = (measure, forces) => new Gauge({ measure }, problem, mesh, 0).read(tilted, forces);
  const uniform = forcesOf(mesh, faces, () => 1);

  test("a node has its own gap, slip and force", () => {
    for (const { node, gap, slip, force } of read("node", uniform)) {
      expect(gap).toBeCloseTo(gapAt(mesh.coordinates.subarray(3 * node)), 12);
      expect(slip[0]).toBeCloseTo(0.03, 12);
      expect(force[1]).toBeCloseTo(uniform[3 * node + 1], 12);
    }
  });

  test("under a uniform pressure, every weighted force pushes, and they do the work of the whole", () => {
    const readings = read("weighted", uniform);
    const work = faces.reduce((sum, { integral }) => sum + integral(({ position }) => gapAt(position)), 0);
    expect(Math.min(...readings.map(({ force }) => force[1]))).toBeGreaterThan(0);
    expect(readings.reduce((sum, { force, gap }) => sum + force[1] * gap, 0)).toBeCloseTo(work, 10);
  });

  test("a patch has its mean gap, and the force of its own pressure", () => {
    const pressureOn = (f) => (f % 3) - 1;
    read("patch", forcesOf(mesh, faces, pressureOn)).forEach(({ gap, force }, f) => {
      expect(gap).toBeCloseTo(faces[f].integral(({ position }) => gapAt(position)) / faces[f].area, 10);
      expect(force[1]).toBeCloseTo(pressureOn(f) * faces[f].area, 7);
    });
  });
});

test("a patch takes in the nodes that a formulation adds", () => {
  const problem = randomProblem(2, { space: "3d", slaveCell: "TETRA4", masterCell: "TETRA4", shape: "flat", width: 1 });
  const prepared = toQuadratic(problem.mesh);
  const faces = facesOf(prepared, "3d");
  const gauge = new Gauge({ measure: "patch" }, problem, prepared, 0);
  const readings = gauge.read(
    new Float64Array(prepared.coordinates.length),
    forcesOf(prepared, faces, (f) => f),
  );
  for (const [f, { force }] of readings.entries()) expect(force[1]).toBeCloseTo(f * faces[f].area, 9);
});
