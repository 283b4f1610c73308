import { centreTangents } from "@fe/contact/internal";
import { cross, dot, type Face } from "@fe/model/internal";

const HIGHEST = 30;

/**
 * The degree of a face's shape functions, in the plane of a view. An edge gets more, since points cost little there.
 */
export function degreeOf({ reference }: Face): number {
  return reference.dimension === 1 ? 7 : 2 * reference.order;
}

/**
 * On a quadrangle that is no parallelogram, the shape functions are no polynomials in space. Returns the further
 * degrees that bring the error of their integrals below `tolerance`. Each gains about the spread of the Jacobian.
 */
export function furtherDegrees(face: Face, coordinates: Float64Array, tolerance: number): number {
  const { nodes, reference } = face;
  if (reference.cornerCount !== 4) return 0;
  const twist = [0, 1, 2].map(
    (i) => [1, -1, 1, -1].reduce((sum, k, a) => sum + k * coordinates[3 * nodes[a] + i], 0) / 4,
  );
  const [s, t] = centreTangents(face, coordinates);
  const area = cross(s, t);
  const spread = (Math.abs(dot(area, cross(s, twist))) + Math.abs(dot(area, cross(twist, t)))) / dot(area, area);
  const gain = Math.min(0.5, spread / 2);
  return gain > tolerance ? Math.min(HIGHEST, Math.ceil(Math.log(tolerance) / Math.log(gain)) - 1) : 0;
}
