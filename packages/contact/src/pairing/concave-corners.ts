import { dot } from "@fe/model/internal";
import type { Foot, MasterSurface } from "../search/master-surface.ts";
import type { Match } from "./pair.ts";

/** Faces whose normals differ by more than 15° make a corner that a node must not run into unawares. */
const SHARP = Math.cos(Math.PI / 12);

/** A face farther off than its own width, in its reference coordinates, has no say. */
const NEAR = 2;
const IN_CORNER = 0.003;

/**
 * The other faces that hold a node in a concave corner, the most pressing first. With only the nearest one, the node
 * would be pushed from face to face without end. Beyond a slight fold a face is taken only once the node has been on
 * it, to keep the pairs few.
 */
export function concaveCorners(
  master: MasterSurface,
  point: ArrayLike<number>,
  first: Foot,
  before: Match | undefined,
): Foot[] {
  const carrying = before?.pairs.flatMap(({ foot, force }) => (force > 0 ? foot.face : [])) ?? [];
  const visited = [...(before?.left ?? []), ...carrying];
  const onFirst = first.offset.map((length, i) => point[i] - length);
  const size = master.size(first.face);
  const candidates = master
    .neighbours(first.face)
    .filter((face) => visited.includes(face) || dot(master.normal(first.face), master.normal(face)) < SHARP);
  return candidates
    .map((face) => master.project(point, face))
    .filter(({ face, offset, normal, outside, distance }) => {
      // The corner is concave if the first face lies above the other's tangent plane: at the node's foot or, if that is
      // in the corner, just beside it.
      const height = dot(normal, offset) - dot(normal, first.offset);
      if (outside < IN_CORNER) return height + 0.01 * master.heightOfCentre(first.face, onFirst, normal) > 1e-10 * size;
      // The tangent plane of a curved face comes up through its neighbour again, where it must not hold the node.
      return outside < NEAR && height > (carrying.includes(face) ? 1e-3 * distance : 1e-10 * size);
    })
    .sort(
      (a, b) =>
        Number(carrying.includes(b.face)) - Number(carrying.includes(a.face)) ||
        dot(a.normal, a.offset) - dot(b.normal, b.offset),
    );
}
