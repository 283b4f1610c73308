import { extent, type Mesh, nodeLabel } from "@fe/mesh";
import type { Space } from "./definition.ts";
import { InputError } from "./errors.ts";

/** Throws an InputError unless the nodes lie in one x-y plane and, with axisymmetry, on one side of the axis. */
export function requirePlane(mesh: Mesh, nodes: Int32Array, { axisymmetric }: Space): void {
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
