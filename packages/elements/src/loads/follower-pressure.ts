import type { Selection } from "@fe/mesh";
import { type Context, displacement, requireCells, type Term, type Value, type Vector, valueAt } from "@fe/model";
import { cross, type Face, facePoints, facesOf, requireOutside } from "@fe/model/internal";
import { pressing } from "./surface.ts";

const AXES: readonly Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/**
 * A pressure on the deformed faces: the residual gains ∫ p Nₐ (∂x/∂ξ × ∂x/∂η) dξ dη, times the present radius with
 * axisymmetry. An edge takes the z axis as its second tangent. The tangent is exact, and so not symmetric.
 */
export function followerPressure(context: Context, on: Selection, value: Value): Term {
  const { mesh, dimension, axisymmetric } = context;
  const faces = facesOf(context, requireCells(mesh, on, dimension - 1));
  requireOutside(mesh, faces);
  const table = context.unknowns.table(displacement);
  const loaded = faces.map((face) => ({
    face,
    unknowns: Int32Array.of(
      ...Array.from(face.nodes).flatMap((node) => [...table.subarray(3 * node, 3 * node + 3)]),
      ...(face.bubble ?? []),
    ),
    points: facePoints(face, mesh.coordinates, axisymmetric).map((point) => ({
      ...point,
      slopes: slopesAt(face, point.xi),
      shares: face.bubble ? [...point.shape, 1] : point.shape,
    })),
  }));

  return {
    tangent: { constant: false, symmetric: false },
    supplies: [pressing(faces, value)],
    couplings: () => loaded.map(({ unknowns }) => ({ size: unknowns.length, unknowns })),
    assemble({ values, time, loadFactor }, residual, tangent) {
      for (const { face, unknowns, points } of loaded) {
        const size = unknowns.length;
        const x = Array.from(
          unknowns.subarray(0, 3 * face.nodes.length),
          (u, k) => mesh.coordinates[3 * face.nodes[Math.floor(k / 3)] + (k % 3)] + (values[u] ?? 0),
        );
        const block = new Float64Array(tangent ? size * size : 0);
        for (const { shape, shares, slopes, position, weight } of points) {
          const place = { x: position[0], y: position[1], z: position[2], t: time };
          const scale = face.sign * weight * loadFactor * valueAt(value, place);
          const [first, second] = slopes.map((slope) =>
            AXES.map((_, i) => slope.reduce((sum, s, a) => sum + s * (x[3 * a + i] - x[i]), 0)),
          );
          if (dimension === 2) second[2] = 1;
          const normal = cross(first, second);
          const depth = axisymmetric ? shape.reduce((sum, n, a) => sum + n * x[3 * a], 0) : (face.part?.thickness ?? 1);
          for (let k = 0; k < size; k++)
            if (unknowns[k] >= 0) residual[unknowns[k]] += scale * depth * shares[Math.floor(k / 3)] * normal[k % 3];
          if (!tangent) continue;
          AXES.forEach((axis, j) => {
            const [byFirst, bySecond] = [cross(axis, second), cross(first, axis)];
            for (let b = 0; b < shape.length; b++) {
              const widening = axisymmetric && j === 0 ? shape[b] : 0;
              for (let i = 0; i < 3; i++) {
                const change = depth * (slopes[0][b] * byFirst[i] + slopes[1][b] * bySecond[i]) + widening * normal[i];
                for (let a = 0; a < shares.length; a++)
                  block[(3 * a + i) * size + 3 * b + j] += scale * shares[a] * change;
              }
            }
          });
        }
        tangent?.add(unknowns, block);
      }
    },
  };
}

/** ∂Nₐ/∂ξ and ∂Nₐ/∂η. */
function slopesAt({ reference }: Face, xi: Float64Array): number[][] {
  const { dimension, nodeCount } = reference;
  const gradient = new Float64Array(nodeCount * dimension);
  reference.gradient(xi, gradient);
  return [0, 1].map((k) =>
    Array.from({ length: nodeCount }, (_, a) => (k < dimension ? gradient[a * dimension + k] : 0)),
  );
}
