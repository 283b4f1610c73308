import type { LocalEquations, Operands } from "@fe/contact";
import { MovingNormals, usesFaceNormals } from "@fe/contact/internal";
import { type Vector, valueAt } from "@fe/model";
import { nodalNormals, nodePlace, unitVector } from "@fe/model/internal";
import type { Surfaces } from "../surfaces.ts";

type SideName = "slave" | "master";

/**
 * The vectors v of a normal along −Σ w v, at the nodes of one surface or both: their mean outward normal, or the
 * user's.
 */
export interface Blend {
  vectorAt(side: SideName, node: number): Vector;
  movingAt(local: LocalEquations, side: SideName, node: number): Operands;
}

/** Where the surfaces are paired. Nothing if the master pushes along the normals of its faces. */
export function blendOf({ context, zone, paired }: Surfaces, time: number): Blend | undefined {
  if (usesFaceNormals(zone)) return undefined;
  const { normal = "master" } = zone.options;
  const given = typeof normal === "string" ? undefined : normal;
  const faces = {
    slave: normal === "master" ? [] : zone.slaveFaces,
    master: normal === "master" || normal === "mean" ? zone.masterFaces : [],
  };
  const vectors = {
    slave: nodalNormals(faces.slave, paired.positions),
    master: nodalNormals(faces.master, paired.positions),
  };
  for (const node of given ? vectors.slave.keys() : []) {
    const place = nodePlace(context.mesh.coordinates, node, time);
    vectors.slave.set(node, unitVector(given?.map((value) => -valueAt(value, place)) ?? [], "normal"));
  }
  const moving: Partial<Record<SideName, MovingNormals>> = {};
  const vectorAt = (side: SideName, node: number): Vector => vectors[side].get(node) ?? [0, 0, 0];
  return {
    vectorAt,
    movingAt(local, side, node) {
      if (given || faces[side].length === 0) return vectorAt(side, node);
      moving[side] ??= new MovingNormals(faces[side], paired.positions);
      return moving[side].atNode(local, node);
    },
  };
}
