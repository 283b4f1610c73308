import {
  blend,
  chain,
  type Dual,
  type LocalEquations,
  MovingNormals,
  normalised,
  type Operand,
  type Operands,
  type Zone,
} from "@fe/contact";
import { addScaled, dot, nodalNormals, nodePlace, unitVector, type Vector, valueAt } from "@fe/model";
import type { Surfaces } from "../surfaces.ts";
import type { MortarPoint } from "./mortar-point.ts";

/** The direction in which the master pushes, where the surfaces are paired. */
export interface Normals {
  at(point: MortarPoint): Vector;
  /** Returns what gives its derivatives on the point's two faces, from those of the place on the master. */
  moving(local: LocalEquations, point: MortarPoint): (slides: readonly Dual[]) => Operands;
}

export function takesFaceNormals({ options }: Zone): boolean {
  return (options.normal ?? "master") === "master" && !options.smoothNormals;
}

export function normalsOf(surfaces: Surfaces, time: number): Normals {
  return takesFaceNormals(surfaces.zone) ? faceNormals : blendedNormals(surfaces, time);
}

const faceNormals: Normals = {
  at: ({ master, pair }) => master.normal(pair.master.sign),
  moving(local, point) {
    const { master, pair } = point;
    const { nodes, reference, sign } = pair.master;
    const { dimension } = reference;
    const motions: Dual[] = [];
    for (let b = 0; b < nodes.length; b++) motions.push(...local.node(nodes[b]));
    const causes: Operand[] = [...motions, 0, 0];
    const partials = new Float64Array(causes.length);
    // δn = −Σ tᵏ (n · δtₖ), where the tangent tₖ changes as the nodes move and as the point slides over a bend.
    return (slides) => {
      const normal = master.normal(sign);
      const tilts: Dual[] = [];
      for (let l = 0; l < dimension; l++) causes[motions.length + l] = slides[l];
      for (let k = 0; k < dimension; k++) {
        for (let b = 0; b < nodes.length; b++)
          for (let i = 0; i < 3; i++) partials[3 * b + i] = -master.gradient[b * dimension + k] * normal[i];
        for (let l = 0; l < dimension; l++) partials[motions.length + l] = -dot(normal, master.bends[k + l]);
        tilts.push(chain(0, causes, partials));
      }
      return blend(tilts, point.dualBasis(normal));
    };
  },
};

/** The normal is −Σ w v, with a vector v at the nodes of one surface or both: their mean outward normal, or the user's. */
function blendedNormals({ context, zone, paired }: Surfaces, time: number): Normals {
  const { normal = "master" } = zone.options;
  const given = typeof normal === "string" ? undefined : normal;
  const givenAt = (node: number) => {
    const place = nodePlace(context.mesh.coordinates, node, time);
    return unitVector(given?.map((value) => -valueAt(value, place)) ?? [], "normal");
  };
  const sideOf = (faces: Zone["slaveFaces"], fixed: boolean) => {
    const vectors = nodalNormals(faces, paired.positions);
    if (fixed) for (const node of vectors.keys()) vectors.set(node, givenAt(node));
    let moving: MovingNormals | undefined;
    return {
      vectorAt: (node: number) => vectors.get(node) ?? [0, 0, 0],
      movingAt(local: LocalEquations, node: number): Operands {
        moving ??= new MovingNormals(faces, paired.positions);
        return fixed ? this.vectorAt(node) : moving.atNode(local, node);
      },
    };
  };
  const slave = normal === "master" ? undefined : sideOf(zone.slaveFaces, !!given);
  const master = normal === "master" || normal === "mean" ? sideOf(zone.masterFaces, false) : undefined;

  return {
    at(point) {
      const { weights, pair } = point;
      const sum: Vector = [0, 0, 0];
      if (slave)
        for (const [a, node] of pair.view.face.nodes.entries()) addScaled(sum, -weights[a], slave.vectorAt(node));
      if (master)
        for (const [b, node] of pair.master.nodes.entries())
          addScaled(sum, point.master.shape[b], master.vectorAt(node));
      return dot(sum, sum) > 1e-16 ? unitVector(sum, "normal") : faceNormals.at(point);
    },
    moving(local, { weights, pair, master: chart }) {
      const ofSlave = slave ? Array.from(pair.view.face.nodes, (node) => slave.movingAt(local, node)) : [];
      const ofMaster = master ? Array.from(pair.master.nodes, (node) => master.movingAt(local, node)) : [];
      return (slides) => {
        const shares = ofMaster.map((_, b) =>
          chain(chart.shape[b], slides, chart.gradient.subarray(b * slides.length)),
        );
        return normalised(blend([...ofSlave.map((_, a) => -weights[a]), ...shares], [...ofSlave, ...ofMaster]));
      };
    },
  };
}
