import { cellOf, type Mesh } from "@fe/mesh";
import { type BodyLoad, displacement, type Unknowns } from "@fe/model";
import { CellPoints, fullRule } from "@fe/model/internal";
import type { Formulation } from "./block.ts";

/** Returns what adds ∫ Nₐ · load over some cells, given type by type, to a vector of forces. */
export function bodyLoadOn(mesh: Mesh, blocks: readonly Int32Array[], { material, depth }: Formulation) {
  return (load: BodyLoad, time: number, unknowns: Unknowns, forces: Float64Array): void => {
    const density = load.per === "mass" ? (material.density ?? 0) : 1;
    const table = unknowns.table(displacement);
    for (const cells of blocks) {
      const { type, nodeCount, dimension } = cellOf(mesh, cells[0]);
      const points = new CellPoints(mesh, fullRule(type), depth);
      for (const cell of cells) {
        if (load.cells && !load.cells.has(cell)) continue;
        points.visit(cell);
        for (let q = 0; q < points.rule.count; q++) {
          const force = load.at(points.place(q, time));
          for (let a = 0; a < nodeCount; a++) {
            const node = mesh.cellNodes[mesh.cellOffsets[cell] + a];
            const share = density * points.volumes[q] * points.rule.shapes[q * nodeCount + a];
            for (let i = 0; i < dimension; i++) forces[table[3 * node + i]] += share * force[i];
          }
        }
      }
    }
  };
}
