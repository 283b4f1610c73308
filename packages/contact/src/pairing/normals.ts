import { type Place, type Vector, valueAt } from "@fe/model";
import { nodalNormals, unitVector } from "@fe/model/internal";
import type { Foot } from "../search/master-surface.ts";
import type { Zone } from "../zone/zone.ts";
import { normalOf } from "./slave-point.ts";

/** Whether each pair takes the normal of its own face, so that the faces of a concave corner differ in it. */
export function usesFaceNormals({ options }: Zone): boolean {
  return (options.normal ?? "master") === "master" && !options.smoothNormals && options.pairing !== "nearest-node";
}

/**
 * Whether the gaps of a zone are distances, whose derivative is the force's direction. Only then is its tangent
 * symmetric.
 */
export function measuresDistance(zone: Zone): boolean {
  return usesFaceNormals(zone) && !zone.options.direction;
}

/** Returns what gives the direction in which the master pushes a slave node, with the surfaces at `positions`. */
export function contactNormals({ options, masterFaces }: Zone, positions: Float64Array) {
  const { normal = "master", smoothNormals, pairing } = options;
  const atNodes = smoothNormals || pairing === "nearest-node" ? nodalNormals(masterFaces, positions) : undefined;
  const ofMaster = (foot: Foot) =>
    (atNodes && normalOf({ nodes: [...masterFaces[foot.face].nodes], shape: [...foot.shape] }, atNodes)) ?? foot.normal;
  return (foot: Foot, slaveNormal: Vector | undefined, place: () => Place): Vector => {
    if (typeof normal !== "string")
      return unitVector(
        normal.map((value) => valueAt(value, place())),
        "normal",
      );
    const master = ofMaster(foot);
    if (normal === "master" || !slaveNormal) return master;
    return unitOr(master, (i) => (normal === "mean" ? master[i] : 0) - slaveNormal[i]);
  };
}

function unitOr(fallback: Vector, component: (i: number) => number): Vector {
  const [x, y, z] = [0, 1, 2].map(component);
  const length = Math.hypot(x, y, z);
  return length > 1e-8 ? [x / length, y / length, z / length] : fallback;
}
