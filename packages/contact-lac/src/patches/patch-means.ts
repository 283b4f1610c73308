import { Dual, type LocalEquations, type Mean, type MeanSource, type MovingMean } from "@fe/contact";
import type { Vector } from "@fe/model";
import type { Face } from "@fe/model/internal";
import { meanGap, type Piece } from "../mortar/piece.ts";
import type { Surfaces } from "../surfaces.ts";
import { movingMean } from "./patch-slopes.ts";
import { Spin } from "./spin.ts";

/** A slave face in a trial state. */
export interface Patch {
  /** None if it is not paired, or takes no part. */
  readonly pieces: readonly Piece[];
  /** Its whole undeformed area. Its force is its traction times this, however little of it is covered. */
  readonly area: number;
  /** What is taken off its gap. */
  readonly allowance: number;
  /** Whether friction needs its motion. */
  readonly rubs: boolean;
}

/** The gap and the motion of each slave face, as means over its covered part, in one trial state. */
export class PatchMeans implements MeanSource {
  readonly all: readonly (Mean | undefined)[];
  /** Whether the derivatives take in how the pieces change. */
  turning = false;
  private readonly spins = new Map<Face, Spin>();

  /** `follows` says whether the pieces were cut in this very state. */
  constructor(
    private readonly surfaces: Surfaces,
    private readonly patches: readonly Patch[],
    private readonly follows: boolean,
  ) {
    this.all = patches.map(({ pieces, area, allowance, rubs }, s) => {
      const covered = coveredBy(pieces);
      if (!(covered > 0)) return undefined;
      const gap = meanGap(pieces, surfaces.now.positions) - allowance;
      const motion: Vector = rubs ? this.motionOf(s) : [0, 0, 0];
      const mean: Mean = { area, gap, motion, normal: [0, 0, 0], nodes: new Map() };
      const own = surfaces.zone.slaveFaces[s].nodes.length;
      for (const { carriers, moments } of pieces) {
        for (let c = 0; c < carriers.length; c++) {
          let sums = mean.nodes.get(carriers[c]);
          if (!sums) {
            sums = { weight: 0, along: [0, 0, 0] };
            mean.nodes.set(carriers[c], sums);
          }
          sums.weight += moments[4 * c] / covered;
          for (let i = 0; i < 3; i++) {
            const part = moments[4 * c + 1 + i] / covered;
            sums.along[i] += part;
            if (c < own) mean.normal[i] += part;
          }
        }
      }
      return mean;
    });
  }

  /** Of a paired face over the master, since the last converged state. Only its tangential part means anything. */
  motionOf(s: number): Vector {
    const { pieces } = this.patches[s];
    const { now, before } = this.surfaces;
    const motion: Vector = [0, 0, 0];
    const covered = coveredBy(pieces);
    for (const piece of pieces) {
      const { carriers, moments } = piece;
      const earlier: Vector = [0, 0, 0];
      for (let c = 0; c < carriers.length; c++) {
        const weight = moments[4 * c] / covered;
        for (let i = 0; i < 3; i++) {
          motion[i] += weight * now.positions[3 * carriers[c] + i];
          earlier[i] += weight * before.positions[3 * carriers[c] + i];
        }
      }
      const turned = this.spinUnder(piece)?.turn(earlier) ?? earlier;
      for (let i = 0; i < 3; i++) motion[i] -= turned[i];
    }
    return motion;
  }

  moving(local: LocalEquations, s: number, mean: Mean): MovingMean {
    if (!local.differentiates)
      return { gap: new Dual(mean.gap), normal: fixed(mean.normal), motion: fixed(mean.motion) };
    const { pieces, allowance, rubs } = this.patches[s];
    const own = this.surfaces.zone.slaveFaces[s].nodes.length;
    const spinUnder = this.turning && this.follows ? (piece: Piece) => this.spinUnder(piece) : undefined;
    return movingMean(local, this.surfaces, {
      pieces,
      mean,
      covered: coveredBy(pieces),
      allowance,
      rubs,
      own,
      spinUnder,
    });
  }

  private spinUnder({ master }: Piece): Spin | undefined {
    if (!(master && this.follows)) return undefined;
    const spin =
      this.spins.get(master) ?? new Spin(master, this.surfaces.before.positions, this.surfaces.now.positions);
    this.spins.set(master, spin);
    return spin;
  }
}

const fixed = (vector: Vector) => [new Dual(vector[0]), new Dual(vector[1]), new Dual(vector[2])];

const coveredBy = (pieces: readonly Piece[]) => pieces.reduce((sum, { area }) => sum + area, 0);
