import { unitVector } from "@fe/model/internal";
import { blend, chain, type Dual, inner, normalised, numberOf, type Operands } from "../calculus/dual.ts";
import type { LocalEquations } from "../calculus/local-equations.ts";
import { movingFoot } from "../geometry/moving-foot.ts";
import type { Zone } from "../zone/zone.ts";
import { MovingNormals } from "./moving-normals.ts";
import { measuresDistance } from "./normals.ts";
import type { Pair } from "./pair.ts";

/** The gap, the normal and the weights of a `Pair`, with their derivatives. */
export interface MovingPair {
  readonly gap: Dual;
  readonly normal: Operands;
  readonly weights: Operands;
}

/** A pair whose weights and normal stay as they are. */
export function fixedPair(local: LocalEquations, pair: Pair): MovingPair {
  const motions = local.differentiates ? pair.nodes.flatMap((node) => local.node(node)) : [];
  return {
    ...pair,
    gap: chain(
      pair.gap,
      motions,
      local.differentiates ? pair.weights.flatMap((weight) => pair.normal.map((n) => weight * n)) : [],
    ),
  };
}

/** Returns what differentiates a pair that follows the surfaces, while their nodes stay at `positions`. */
export function pairDifferentiator(
  zone: Zone,
  positions: Float64Array,
): (local: LocalEquations, pair: Pair) => MovingPair {
  const { pairing, direction, normal: kind = "master", smoothNormals } = zone.options;
  const along = direction && unitVector(direction, "direction");
  const ofMaster =
    smoothNormals || pairing === "nearest-node" ? new MovingNormals(zone.masterFaces, positions) : undefined;
  const ofSlave = kind === "slave" || kind === "mean" ? new MovingNormals(zone.slaveFaces, positions) : undefined;

  return (local, pair) => {
    const face = zone.masterFaces[pair.foot.face];
    const split = pair.nodes.length - face.nodes.length;
    const nodes = pair.nodes.map((node) => local.node(node, positions));
    const shape = pair.weights.slice(0, split);
    const foot =
      pairing === "nearest-node"
        ? { shape: [...pair.foot.shape], normal: pair.normal }
        : movingFoot(
            blend(shape, nodes.slice(0, split)),
            { face, corners: nodes.slice(split), positions },
            pair.foot,
            along,
          );
    const weights = [...shape, ...foot.shape.map((share) => inner([share], [-1]))];
    if (measuresDistance(zone)) return { gap: fixedPair(local, pair).gap, normal: foot.normal, weights };

    const master = ofMaster?.at(local, pair.nodes.slice(split), foot.shape) ?? foot.normal;
    const slave = ofSlave?.at(local, pair.nodes.slice(0, split), shape);
    const turning = slave ? normalised(blend([kind === "mean" ? 1 : 0, -1], [master, slave])) : master;
    // Normals that cancel, as at the tip of a thin edge, have no derivative.
    const normal =
      typeof kind !== "string" || turning.some((n) => !Number.isFinite(numberOf(n))) ? pair.normal : turning;
    return { gap: inner(normal, blend(weights, nodes)).at(pair.gap), normal, weights };
  };
}
