import { referenceCell } from "@fe/mesh";
import type { Face } from "@fe/model/internal";

/** The linear face on the corners of one. */
export function cornerFace(face: Face): Face {
  const { linear, cornerCount } = face.reference;
  return { ...face, reference: referenceCell(linear), nodes: face.nodes.subarray(0, cornerCount) };
}
