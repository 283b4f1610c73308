import { blend, centreTangents, type Dual, inner, normalised, type Operands, vectorProduct } from "@fe/contact";
import { cross, dot, type Face } from "@fe/model";

/**
 * Returns what turns a vector as a face has turned, from where its nodes were `before` to its present `tangents`. The
 * rotation is that of the polar decomposition, so neither a stretch nor the order of the nodes has a part in it.
 */
export function spinOf(face: Face, before: Float64Array, tangents: readonly Operands[]): (vector: Operands) => Dual[] {
  const [s, t] = centreTangents(face, before);
  const [first, normal] = [s, cross(s, t)].map((vector) => vector.map((x) => x / Math.sqrt(dot(vector, vector))));
  const second = cross(normal, first);
  // What has become of the first two axes of that frame.
  const along = blend([1 / dot(s, first)], [tangents[0]]);
  const across = blend([1 / dot(t, second), -dot(t, first) / dot(t, second)], [tangents[1], along]);
  const newNormal = normalised(vectorProduct(along, across));
  const newFirst = normalised(blend([1, 1], [along, vectorProduct(across, newNormal)]));
  const frame = [newFirst, vectorProduct(newNormal, newFirst), newNormal];
  return (vector) =>
    blend(
      [first, second, normal].map((axis) => inner(axis, vector)),
      frame,
    );
}
