import type { Surface } from "./surface.ts";

/**
 * A quadric measures the squared distance from some planes: xx, xy, xz, yy, yz, zz, x, y, z. Its constant does not
 * matter.
 */
const TERMS = 9;

/**
 * About so many triangles, between some of a surface's own vertices, that look like all of it from afar. The vertices
 * in each box of a grid merge into the one that lies nearest to the planes of its faces and to its rims, so that
 * corners stay sharp.
 */
export function coarsen({ triangles, rims }: Surface, positions: Float32Array, wanted: number): Uint32Array {
  if (triangles.length <= 3 * wanted) return triangles;
  const normal = new Float64Array(3);
  let area = 0;
  for (let k = 0; k < triangles.length; k += 3) area += normalOf(positions, triangles, k, normal) / 2;
  // A box holds two triangles of a surface that lies square to it, and more of an oblique one.
  const { boxOf, count } = boxesOf(positions, Math.sqrt((2.5 * area) / wanted));

  const quadrics = new Float64Array(TERMS * count);
  const addPlane = (vertex: number, x: number, y: number, z: number, weight: number) => {
    const at = TERMS * boxOf[vertex];
    const p = 3 * vertex;
    const offset = -2 * weight * (x * positions[p] + y * positions[p + 1] + z * positions[p + 2]);
    quadrics[at] += weight * x * x;
    quadrics[at + 1] += 2 * weight * x * y;
    quadrics[at + 2] += 2 * weight * x * z;
    quadrics[at + 3] += weight * y * y;
    quadrics[at + 4] += 2 * weight * y * z;
    quadrics[at + 5] += weight * z * z;
    quadrics[at + 6] += offset * x;
    quadrics[at + 7] += offset * y;
    quadrics[at + 8] += offset * z;
  };
  for (let k = 0; k < triangles.length; k += 3)
    if (normalOf(positions, triangles, k, normal) > 0) addPlane(triangles[k], normal[0], normal[1], normal[2], 1);
  // The squared distance from a line is that from a point of it, less the part along it.
  for (let k = 0; k < rims.length; k += 2) {
    const [x, y, z] = [0, 1, 2].map((i) => positions[3 * rims[k + 1] + i] - positions[3 * rims[k] + i]);
    addPlane(rims[k], 1, 0, 0, 1);
    addPlane(rims[k], 0, 1, 0, 1);
    addPlane(rims[k], 0, 0, 1, 1);
    addPlane(rims[k], x, y, z, -1 / (x * x + y * y + z * z || 1));
  }

  const [chosen, least] = [new Uint32Array(count), new Float64Array(count).fill(Infinity)];
  for (let k = 0; k < triangles.length; k++) {
    const vertex = triangles[k];
    const box = boxOf[vertex];
    const q = TERMS * box;
    const x = positions[3 * vertex];
    const y = positions[3 * vertex + 1];
    const z = positions[3 * vertex + 2];
    const distance =
      x * (quadrics[q] * x + quadrics[q + 1] * y + quadrics[q + 2] * z + quadrics[q + 6]) +
      y * (quadrics[q + 3] * y + quadrics[q + 4] * z + quadrics[q + 7]) +
      z * (quadrics[q + 5] * z + quadrics[q + 8]);
    if (!(distance < least[box])) continue;
    least[box] = distance;
    chosen[box] = vertex;
  }
  const kept: number[] = [];
  for (let k = 0; k < triangles.length; k += 3) {
    const a = boxOf[triangles[k]];
    const b = boxOf[triangles[k + 1]];
    const c = boxOf[triangles[k + 2]];
    if (a !== b && b !== c && c !== a) kept.push(chosen[a], chosen[b], chosen[c]);
  }
  return new Uint32Array(kept);
}

/** Writes the unit normal of the triangle that starts at `k`, and returns twice its area. */
function normalOf(positions: Float32Array, triangles: Uint32Array, k: number, normal: Float64Array): number {
  const a = 3 * triangles[k];
  const b = 3 * triangles[k + 1];
  const c = 3 * triangles[k + 2];
  for (let i = 0, j = 1, l = 2; i < 3; j = l, l = i++)
    normal[i] =
      (positions[b + j] - positions[a + j]) * (positions[c + l] - positions[a + l]) -
      (positions[b + l] - positions[a + l]) * (positions[c + j] - positions[a + j]);
  const length = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
  for (let i = 0; i < 3; i++) normal[i] /= length;
  return length;
}

/**
 * Numbers the cubes of a `size` that hold a vertex. They grow if more than 1,024 would lie in a row, so that a key has
 * 30 bits.
 */
function boxesOf(positions: Float32Array, size: number): { boxOf: Uint32Array; count: number } {
  let reach = 0;
  for (let k = 0; k < positions.length; k++) reach = Math.max(reach, Math.abs(positions[k]));
  const scale = Math.min(1 / size, 511 / reach);
  const [boxOf, numbers] = [new Uint32Array(positions.length / 3), new Map<number, number>()];
  for (let vertex = 0; vertex < boxOf.length; vertex++) {
    let key = 0;
    for (let i = 0; i < 3; i++) key = (key << 10) | (512.5 + scale * positions[3 * vertex + i]);
    boxOf[vertex] = numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
  }
  return { boxOf, count: numbers.size };
}
