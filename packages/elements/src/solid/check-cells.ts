import { cellLabel, cellOf, extent, type Mesh, nodeLabel } from "@fe/mesh";
import { InputError, type Space } from "@fe/model";
import { CellPoints } from "./cell-points.ts";
import { fullRule, nearNodes } from "./rule.ts";

/** Throws an InputError about the first of these cells, all of one type, that is folded or flat. */
export function checkCells(mesh: Mesh, cells: Int32Array): void {
  const reference = cellOf(mesh, cells[0]);
  const [inside, atNodes] = [fullRule(reference.type), nearNodes(reference)].map(
    (rule) => new CellPoints(mesh, rule, 1),
  );
  for (const cell of cells) {
    let [low, high, size] = [Infinity, -Infinity, 0];
    for (const points of [inside, atNodes]) {
      points.visit(cell);
      for (let q = 0; q < points.rule.count; q++) {
        low = Math.min(low, points.determinants[q]);
        high = Math.max(high, points.determinants[q]);
      }
    }
    for (let k = 0; k < inside.offsets.length; k++) size = Math.max(size, Math.abs(inside.offsets[k]));
    const flat = !(Math.max(high, -low) > 1e-13 * size ** reference.dimension);
    if (flat || low * high <= 0) {
      const fault = flat ? "is flat: it has no volume" : "is inverted in part: its Jacobian changes sign";
      throw new InputError(`element ${cellLabel(mesh, cell)} ${fault}`);
    }
  }
}

/** Throws an InputError unless the nodes lie in one x-y plane and, with axisymmetry, on one side of the axis. */
export function checkPlane(mesh: Mesh, nodes: Int32Array, { axisymmetric }: Space): void {
  const { coordinates } = mesh;
  const tolerance = 1e-6 * extent(mesh);
  for (const node of nodes) {
    if (Math.abs(coordinates[3 * node + 2] - coordinates[3 * nodes[0] + 2]) > tolerance) {
      throw new InputError(`node ${nodeLabel(mesh, node)} lies off the x-y plane of a two-dimensional model`);
    }
    if (axisymmetric && coordinates[3 * node] < -tolerance) {
      throw new InputError(`node ${nodeLabel(mesh, node)} has the negative radius x = ${coordinates[3 * node]}`);
    }
  }
}
