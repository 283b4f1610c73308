import type { State, TangentSink } from "@fe/model";
import { addScaled } from "@fe/model/internal";
import { blend, type Dual, inner } from "../calculus/dual.ts";
import { LocalEquations } from "../calculus/local-equations.ts";
import type { MovingPair } from "../pairing/differentiation.ts";
import type { NodePairing } from "../pairing/node-pairing.ts";
import type { SlavePoint } from "../pairing/slave-point.ts";
import type { Mean, MeanSource, MovingMean } from "../tractions/sites.ts";
import type { Outcome } from "../tractions/tractions.ts";
import type { SurfacePoint } from "./surface-points.ts";

/** An integration point, with its share in each of some multipliers. */
export interface WeightedPoint extends SlavePoint, Pick<SurfacePoint, "area" | "overhangs"> {
  /** Points of one face have their derivatives taken together. */
  readonly face?: number;
  /** The multipliers, and the value of the weight function of each at the point. */
  readonly indices: readonly number[];
  readonly shares: readonly number[];
}

/** The points of one slave face on one master face. Their derivatives are taken together, over their few unknowns. */
interface Piece {
  readonly local: LocalEquations;
  readonly points: { readonly q: number; readonly geometry: MovingPair; readonly motion: Dual[] }[];
}

/** The mean gaps and motions of a zone's multipliers in one trial state, weighted by area and share. */
export class Means implements MeanSource {
  readonly all: readonly (Mean | undefined)[];
  private pieces: Piece[] = [];
  private piecesOf: Piece[][] = [];

  /** `points` are those of the pairing, which has been updated to the state. */
  constructor(
    private readonly pairing: NodePairing,
    private readonly points: readonly WeightedPoint[],
    private readonly state: State,
  ) {
    const all: Mean[] = [];
    points.forEach(({ area, indices, shares }, q) => {
      const pair = this.pairOf(q);
      if (!pair) return;
      const motion = pairing.motionOf(state, q, pair);
      for (const [k, m] of indices.entries()) {
        all[m] ??= { area: 0, gap: 0, normal: [0, 0, 0], motion: [0, 0, 0], nodes: new Map() };
        const [mean, weight] = [all[m], area * shares[k]];
        mean.area += weight;
        mean.gap += weight * pair.gap;
        addScaled(mean.normal, weight, pair.normal);
        addScaled(mean.motion, weight, motion);
        for (let a = 0; a < pair.nodes.length; a++) {
          const sums = mean.nodes.get(pair.nodes[a]) ?? { weight: 0, along: [0, 0, 0] };
          mean.nodes.set(pair.nodes[a], sums);
          sums.weight += weight * pair.weights[a];
          addScaled(sums.along, weight * pair.weights[a], pair.normal);
        }
      }
    });
    this.all = all.map((mean) => (mean.area > 0 ? divided(mean) : undefined));
  }

  /** A point that the subdivision found beyond the master's border does not count until it has slid onto it. */
  private pairOf(q: number) {
    const pair = this.pairing.matches[q].pairs[0];
    return pair && this.points[q].overhangs && pair.foot.outside > 1e-3 ? undefined : pair;
  }

  /**
   * Prepares the derivatives of the multipliers that `act`, before `moving` is asked for any. Motions need `sliding`.
   */
  differentiate(tangent: TangentSink, acts: (m: number) => boolean, sliding: boolean): void {
    const { pairing, state } = this;
    const pieces = new Map<number, Piece>();
    this.piecesOf = [];
    this.points.forEach(({ face, indices }, q) => {
      const pair = indices.some(acts) && this.pairOf(q);
      if (!pair) return;
      const key = face === undefined ? -1 - q : face + pairing.zone.slaveFaces.length * pair.foot.face;
      const piece = pieces.get(key) ?? { local: new LocalEquations(state.values, pairing.table, tangent), points: [] };
      pieces.set(key, piece);
      const geometry = pairing.differentiate(piece.local, pair);
      piece.points.push({
        q,
        geometry,
        motion: sliding ? pairing.motion(piece.local, state, q, pair, geometry.weights) : [],
      });
      for (const m of indices)
        if (!this.piecesOf[m]?.includes(piece)) this.piecesOf[m] = [...(this.piecesOf[m] ?? []), piece];
    });
    this.pieces = [...pieces.values()];
  }

  /** A multiplier's means, with their derivatives if `local` wants them. */
  moving(local: LocalEquations, m: number, { gap, normal, motion, area }: Mean): MovingMean {
    const parts = (local.differentiates ? this.piecesOf[m] : []).map((piece) => {
      const weights = piece.points.map(
        ({ q }) => (this.points[q].area * (this.points[q].shares[this.points[q].indices.indexOf(m)] ?? 0)) / area,
      );
      const gaps = inner(
        weights,
        piece.points.map(({ geometry }) => geometry.gap),
      );
      const sliding = piece.points[0].motion.length > 0;
      const vectors = sliding
        ? [piece.points.map(({ geometry }) => geometry.normal), piece.points.map((point) => point.motion)]
        : [];
      return local.adopt(piece.local, [gaps, ...vectors.flatMap((some) => blend(weights, some))]);
    });
    const [first, ...others] = [gap, ...normal, ...motion].map((value, k) =>
      inner(
        parts.map(() => 1),
        parts.map((part) => part[k] ?? 0),
      ).at(value),
    );
    return { gap: first, normal: others.slice(0, 3), motion: others.slice(3) };
  }

  /** Adds the stiffness of forces that turn and slide with the surfaces, under the traction of each multiplier. */
  addTurning(tractions: readonly Pick<Outcome, "pressure" | "shear">[], symmetric: boolean): void {
    for (const { local, points } of this.pieces) {
      for (const { q, geometry } of points) {
        const { area, indices, shares } = this.points[q];
        const forceOf = (read: (m: number) => number | undefined) =>
          area * indices.reduce((sum, m, j) => sum + shares[j] * (read(m) ?? 0), 0);
        const pressure = forceOf((m) => tractions[m]?.pressure);
        const shear = [0, 1, 2].map((i) => forceOf((m) => tractions[m]?.shear[i]));
        local.push(
          this.pairing.matches[q].pairs[0].nodes,
          geometry.weights,
          blend([pressure, -1], [geometry.normal, shear]),
        );
      }
      local.flush(undefined, symmetric);
    }
    this.pieces = [];
    this.piecesOf = [];
  }
}

function divided(mean: Mean): Mean {
  const { area } = mean;
  mean.gap /= area;
  const vectors = [mean.normal, mean.motion];
  for (const sums of mean.nodes.values()) {
    sums.weight /= area;
    vectors.push(sums.along);
  }
  for (const vector of vectors) for (let i = 0; i < 3; i++) vector[i] /= area;
  return mean;
}
