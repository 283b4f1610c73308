import type { Mesh } from "@fe/mesh";
import { Vector3 } from "three";
import type { Surface } from "./surface.ts";

export interface Shape {
  /** Three components for each node, or NaN. */
  readonly displacement?: Float64Array;
  readonly scale: number;
  readonly thickness?: Float64Array;
}

/** Where each vertex lies, from an `origin` near the model, so that single precision is enough. */
export function positionsOf(mesh: Mesh, surface: Surface, origin: readonly number[], shape: Shape): Float32Array {
  const [{ nodes }, { displacement, scale, thickness }] = [surface, shape];
  const positions = new Float32Array(3 * nodes.length);
  for (let vertex = 0; vertex < nodes.length; vertex++)
    for (let i = 0, k = 3 * nodes[vertex]; i < 3; i++, k++)
      positions[3 * vertex + i] = mesh.coordinates[k] - origin[i] + scale * (displacement?.[k] || 0);
  if (thickness) thicken(positions, surface, thickness);
  return positions;
}

/** Moves the skins of shells apart, along the mean normals of the deformed faces. Those need not be turned alike. */
function thicken(positions: Float32Array, { nodes, levels, triangles }: Surface, thickness: Float64Array): void {
  const [ofNodes, ofVertices] = [new Float32Array(3 * thickness.length), new Float32Array(positions.length)];
  const [a, b, c, sum] = [0, 1, 2, 3].map(() => new Vector3());
  for (let k = 0; k < triangles.length; k += 3) {
    if (Math.abs(levels[triangles[k]] + levels[triangles[k + 1]] + levels[triangles[k + 2]]) < 3) continue;
    a.fromArray(positions, 3 * triangles[k]);
    b.fromArray(positions, 3 * triangles[k + 1]).sub(a);
    b.cross(c.fromArray(positions, 3 * triangles[k + 2]).sub(a)).normalize();
    for (let corner = k; corner < k + 3; corner++) {
      const at = 3 * nodes[triangles[corner]];
      b.toArray(ofVertices, 3 * triangles[corner]);
      sum.fromArray(ofNodes, at);
      sum.addScaledVector(b, sum.dot(b) < 0 ? -1 : 1).toArray(ofNodes, at);
    }
  }
  for (let vertex = 0; vertex < nodes.length; vertex++) {
    if (levels[vertex] === 0) continue;
    sum.fromArray(ofNodes, 3 * nodes[vertex]).normalize();
    const way = sum.dot(b.fromArray(ofVertices, 3 * vertex)) < 0 ? -levels[vertex] : levels[vertex];
    a.fromArray(positions, 3 * vertex).addScaledVector(sum, (way * thickness[nodes[vertex]]) / 2);
    a.toArray(positions, 3 * vertex);
  }
}
