import { cellOf, nodesOf } from "./access.ts";
import type { Mesh } from "./mesh.ts";

/** Whether cells of this dimension have an inside: volumes do, and faces if the mesh lies in the x-y plane. */
export function fillsSpace({ coordinates }: Mesh, dimension: number): boolean {
  return dimension === 3 || (dimension === 2 && coordinates.every((value, i) => i % 3 < 2 || value === 0));
}

/** The mesh with `cells` numbered in mirror order, which turns their normals or Jacobians round. */
export function withCellsReversed(mesh: Mesh, cells: Int32Array): Mesh {
  const cellNodes = mesh.cellNodes.slice();
  for (const cell of cells) {
    const nodes = nodesOf(mesh, cell);
    const { mirror } = cellOf(mesh, cell);
    for (let a = 0; a < mirror.length; a++) cellNodes[mesh.cellOffsets[cell] + a] = nodes[mirror[a]];
  }
  return { ...mesh, cellNodes };
}
