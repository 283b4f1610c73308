import { type Face, facePoints } from "@fe/model/internal";

/** ∫ Nₐ dA of a node, the whole area of its faces, and those faces. */
interface NodalArea {
  area: number;
  around: number;
  readonly faces: Face[];
}

/** A node whose area is below this share of its faces' has none to speak of, like a corner of a TRIA6. */
const NO_AREA = 0.015;

export function nodalAreas(
  faces: readonly Face[],
  positions: Float64Array,
  axisymmetric: boolean,
): Map<number, NodalArea> {
  const nodes = new Map<number, NodalArea>();
  for (const face of faces) {
    const points = facePoints(face, positions, axisymmetric);
    face.nodes.forEach((node, a) => {
      const sums = nodes.get(node) ?? { area: 0, around: 0, faces: [] };
      nodes.set(node, sums);
      sums.faces.push(face);
      for (const { area, shape } of points) {
        sums.area += area * shape[a];
        sums.around += area;
      }
    });
  }
  return nodes;
}

/** Turns nodal forces into values per unit area. A node without area takes the mean of its faces' other nodes. */
export function perArea(
  forces: ReadonlyMap<number, number>,
  areas: ReadonlyMap<number, NodalArea>,
): Map<number, number> {
  const direct = new Map<number, number>();
  for (const [node, { area, around }] of areas)
    if (area > NO_AREA * around) direct.set(node, (forces.get(node) ?? 0) / area);
  const ofNeighbours = (around: readonly Face[]) => {
    const values = around.flatMap((face) => Array.from(face.nodes).flatMap((other) => direct.get(other) ?? []));
    return values.reduce((sum, value) => sum + value / values.length, 0);
  };
  return new Map(Array.from(areas, ([node, { faces }]) => [node, direct.get(node) ?? ofNeighbours(faces)]));
}
