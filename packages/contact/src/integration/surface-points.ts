import type { Context } from "@fe/model";
import { type Face, facePointAt } from "@fe/model/internal";
import type { SlavePoint } from "../pairing/slave-point.ts";
import type { RulePoint } from "./subdivision.ts";

/** An integration point of the slave surface. It lists only the nodes that have a share in it. */
export interface SurfacePoint extends SlavePoint {
  /** The index of its face among the zone's. */
  readonly face: number;
  readonly xi: readonly number[];
  readonly overhangs?: boolean;
  /** Its share of the undeformed area. */
  readonly area: number;
}

/**
 * The points of a rule on a slave face, which has the index `f` among the zone's. Areas are per radian in axisymmetry.
 */
export function surfacePoints(
  { mesh, axisymmetric }: Context,
  face: Face,
  f: number,
  rule: readonly RulePoint[],
): SurfacePoint[] {
  return rule.map(({ xi, weight, overhangs }) => {
    const { shape, area } = facePointAt(face, mesh.coordinates, axisymmetric, Float64Array.from(xi), weight);
    const sharing = [...shape.keys()].filter((a) => Math.abs(shape[a]) > 1e-13);
    return {
      face: f,
      xi,
      overhangs,
      area,
      nodes: sharing.map((a) => face.nodes[a]),
      shape: sharing.map((a) => shape[a]),
    };
  });
}
