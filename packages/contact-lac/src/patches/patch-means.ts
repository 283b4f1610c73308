import {
  blend,
  centreTangents,
  chain,
  Dual,
  inner,
  type LocalEquations,
  type Mean,
  type MeanSource,
  type MovingMean,
  numberOf,
  type Operand,
  type Operands,
} from "@fe/contact";
import type { Face, Vector } from "@fe/model";
import { movingTangents } from "../mortar/moving-tangents.ts";
import { meanGap, type Piece } from "../mortar/piece.ts";
import type { Surfaces } from "../surfaces.ts";
import { spinOf } from "./spin.ts";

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

const AXES = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** The gap and the motion of each slave face, as means over its covered part, in one trial state. */
export class PatchMeans implements MeanSource {
  readonly all: readonly (Mean | undefined)[];
  /** Whether the derivatives take in how the pieces change. */
  turning = false;
  private readonly turnedAxes = new Map<Face, readonly (readonly number[])[]>();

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
        carriers.forEach((carrier, c) => {
          const sums = mean.nodes.get(carrier) ?? { weight: 0, along: [0, 0, 0] };
          mean.nodes.set(carrier, sums);
          sums.weight += moments[4 * c] / covered;
          for (let i = 0; i < 3; i++) {
            sums.along[i] += moments[4 * c + 1 + i] / covered;
            if (c < own) mean.normal[i] += moments[4 * c + 1 + i] / covered;
          }
        });
      }
      return mean;
    });
  }

  /** Of a paired face over the master, since the last converged state. Only its tangential part means anything. */
  motionOf(s: number): Vector {
    const { pieces } = this.patches[s];
    const { now, before } = this.surfaces;
    const [motion, earlier] = [0, 1].map((): Vector => [0, 0, 0]);
    const covered = coveredBy(pieces);
    for (const { carriers, moments, master } of pieces) {
      earlier.fill(0);
      for (let c = 0; c < carriers.length; c++) {
        const weight = moments[4 * c] / covered;
        for (let i = 0; i < 3; i++) {
          motion[i] += weight * now.positions[3 * carriers[c] + i];
          earlier[i] += weight * before.positions[3 * carriers[c] + i];
        }
      }
      const axes = master && this.follows ? this.turnedAxesOf(master) : AXES;
      for (let k = 0; k < 3; k++) for (let i = 0; i < 3; i++) motion[i] -= earlier[k] * axes[k][i];
    }
    return motion;
  }

  private turnedAxesOf(master: Face): readonly (readonly number[])[] {
    const known = this.turnedAxes.get(master);
    if (known) return known;
    const { now, before } = this.surfaces;
    const spin = spinOf(master, before.positions, centreTangents(master, now.positions));
    const axes = AXES.map((axis) => spin(axis).map(numberOf));
    this.turnedAxes.set(master, axes);
    return axes;
  }

  moving(local: LocalEquations, s: number, mean: Mean): MovingMean {
    const { pieces, allowance, rubs } = this.patches[s];
    const fixed = (vector: Vector) => vector.map((component) => new Dual(component));
    const still = { gap: new Dual(mean.gap), normal: fixed(mean.normal), motion: fixed(mean.motion) };
    if (!local.differentiates) return still;

    const turning = this.turning && this.follows;
    const moments = pieces.map((piece): Operands => (turning ? piece.differentiate(local) : Array.from(piece.moments)));
    const own = this.surfaces.zone.slaveFaces[s].nodes;
    const ofSlave = (k: number) => {
      const terms: Operand[] = [];
      for (const some of moments) for (let a = 0; a < own.length; a++) terms.push(some[4 * a + k]);
      return sumOf(terms);
    };
    const covered = ofSlave(0);
    const meanOf = (sum: Dual, value: number) =>
      chain(value, [sum, covered], [1 / covered.value, -value / covered.value]);
    const [weights, places]: Operand[][] = [[], []];
    pieces.forEach(({ carriers }, p) => {
      for (let c = 0; c < carriers.length; c++) {
        const place = local.node(carriers[c], this.surfaces.now.positions);
        weights.push(moments[p][4 * c + 1], moments[p][4 * c + 2], moments[p][4 * c + 3]);
        places.push(place[0], place[1], place[2]);
      }
    });
    return {
      gap: meanOf(inner(weights, places), mean.gap + allowance).at(mean.gap),
      normal: rubs ? mean.normal.map((value, i) => meanOf(ofSlave(1 + i), value)) : still.normal,
      motion: rubs ? this.sweep(local, pieces, moments).map((sum, i) => meanOf(sum, mean.motion[i])) : still.motion,
      addTurning: turning ? turningOf(local, mean, pieces, moments, covered) : undefined,
    };
  }

  /**
   * ∫ (Σ w x − Q Σ w x_before) dA: where the slave's points lie on the master, less where the same points lay, turned as
   * the master has turned. No rigid motion of both bodies changes it.
   */
  private sweep(local: LocalEquations, pieces: readonly Piece[], moments: readonly Operands[]): Dual[] {
    const { now, before } = this.surfaces;
    const parts = pieces.flatMap(({ carriers, master }, p) => {
      const weights = carriers.map((_, c) => moments[p][4 * c]);
      const places = carriers.map((carrier) => local.node(carrier, now.positions));
      const earlier = blend(
        weights,
        carriers.map((carrier) => pointOf(before.positions, carrier)),
      );
      if (!master || !this.follows) return [blend(weights, places), earlier];
      const turned = this.turning
        ? spinOf(master, before.positions, movingTangents(local, master, now.positions))(earlier)
        : blend(earlier, this.turnedAxesOf(master));
      return [blend(weights, places), turned];
    });
    return blend(
      parts.map((_, k) => (k % 2 === 0 ? 1 : -1)),
      parts,
    );
  }
}

const pointOf = (positions: Float64Array, node: number) => [
  positions[3 * node],
  positions[3 * node + 1],
  positions[3 * node + 2],
];

const coveredBy = (pieces: readonly Piece[]) => pieces.reduce((sum, { area }) => sum + area, 0);

const sumOf = (terms: Operands) => inner(terms, Array(terms.length).fill(1));

/** The force on a carrier is area · (shear ∫ w dA − pressure ∫ w n dA) / covered, and all three integrals change. */
function turningOf(
  local: LocalEquations,
  { area, nodes }: Mean,
  pieces: readonly Piece[],
  moments: readonly Operands[],
  covered: Dual,
): MovingMean["addTurning"] {
  const scale = area / numberOf(covered);
  return (pressure, shear) => {
    pieces.forEach(({ carriers }, p) => {
      carriers.forEach((carrier, c) => {
        for (let i = 0; i < 3; i++)
          local.addAt(
            carrier,
            i,
            chain(0, [moments[p][4 * c], moments[p][4 * c + 1 + i]], [shear[i], -pressure]),
            scale,
          );
      });
    });
    for (const [carrier, { weight, along }] of nodes) {
      for (let i = 0; i < 3; i++)
        local.addAt(carrier, i, covered.at(0), scale * (pressure * along[i] - shear[i] * weight));
    }
  };
}
