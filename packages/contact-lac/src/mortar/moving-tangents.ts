import { blend, centreSlopes, type LocalEquations, type Operands } from "@fe/contact";
import type { Face } from "@fe/model";

/** The tangents at the centre of a face, as functions of its corners' displacements. An edge has the z axis too. */
export function movingTangents(local: LocalEquations, face: Face, positions: Float64Array): [Operands, Operands] {
  const corners = Array.from(face.nodes.subarray(0, face.reference.cornerCount), (node) => local.node(node, positions));
  const [first, second = [0, 0, 1]] = centreSlopes(face.reference).map((row) => blend(row, corners));
  return [first, second];
}
