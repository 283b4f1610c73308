import { solveWellConditioned } from "@fe/linalg/internal";
import { nodeCount, nodesOf } from "@fe/mesh";
import { addProduct, assembleMatrix, patternOf } from "@fe/model/internal";
import type { Region } from "./region.ts";

/**
 * Zienkiewicz and Zhu, 1987: the continuous field that is nearest in the mean square. It has values at all the mesh's
 * nodes.
 */
export function project({ mesh, members, width }: Region): Float64Array {
  const count = nodeCount(mesh);
  const loads = Array.from({ length: width }, () => new Float64Array(count));
  const couplings = Array.from(members.keys(), (cell) => nodesOf(mesh, cell)).map((unknowns) => ({
    size: unknowns.length,
    unknowns,
  }));
  const mass = assembleMatrix(patternOf(count, couplings, true), (sink) => {
    for (const { cell, field, c } of members.values()) {
      const [nodes, own, { points }] = [nodesOf(mesh, cell), field.of(c), field];
      const [size, { shapes }] = [nodes.length, points.rule];
      const block = new Float64Array(size * size);
      points.visit(cell);
      for (let q = 0; q < points.rule.count; q++) addProduct(block, size, points.volumes[q], shapes, q, shapes, q);
      sink.add(nodes, block);
      for (let a = 0; a < size; a++)
        for (let b = 0; b < size; b++)
          for (let k = 0; k < width; k++) loads[k][nodes[a]] += block[a * size + b] * own[b * width + k];
    }
  });
  const solutions = loads.map((load) => solveWellConditioned(mass, load));
  return Float64Array.from({ length: count * width }, (_, at) => solutions[at % width][Math.floor(at / width)]);
}
