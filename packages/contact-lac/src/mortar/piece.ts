import { Dual, type LocalEquations, type Operand, type Operands, type Side } from "@fe/contact";
import type { Face } from "@fe/model";

/**
 * A part of a slave face on one smooth part of the master. At each of its points, the way from the master to the slave is
 * Σ w x over some carriers. All that contact needs are the integrals of those weights over the undeformed slave.
 */
export interface Piece {
  /** The slave face's nodes come first. */
  readonly carriers: readonly number[];
  /** Four for each carrier: ∫ w dA, then ∫ w n dA, with the normal n along which the master pushes. */
  readonly moments: Float64Array;
  readonly area: number;
  /** ∫ (the halves of both shells) dA */
  readonly bulk: number;
  /** The face that it lies on, unless the master is a rigid shape. */
  readonly master?: Face;
  /** The moments as functions of the unknowns. */
  differentiate(local: LocalEquations): Dual[];
}

/** Adds a point to the moments of a piece. */
export function addPoint(moments: Float64Array, weights: Float64Array, normal: ArrayLike<number>, area: number): void {
  for (let c = 0, at = 0; at < moments.length; c++, at += 4) {
    const share = area * weights[c];
    moments[at] += share;
    for (let i = 0; i < 3; i++) moments[at + 1 + i] += share * normal[i];
  }
}

/** The mean of n · Σ w x over some pieces, with the carriers at `positions`. */
export function meanGap(pieces: readonly Piece[], positions: Float64Array): number {
  let [sum, total] = [0, 0];
  for (const { carriers, moments, area } of pieces) {
    total += area;
    for (let c = 0; c < carriers.length; c++)
      for (let i = 0; i < 3; i++) sum += moments[4 * c + 1 + i] * positions[3 * carriers[c] + i];
  }
  return sum / total;
}

/** The mean over some pieces of what the shells take off that. */
export function meanThickness(pieces: readonly Piece[]): number {
  const bulk = pieces.reduce((sum, piece) => sum + piece.bulk, 0);
  return bulk && bulk / pieces.reduce((sum, { area }) => sum + area, 0);
}

/** ∫ |w| · half dA over a side, whose nodes start at the carrier `first`. */
export function bulkOf({ halves = [] }: Side, moments: Float64Array, first = 0): number {
  return Math.abs(halves.reduce((sum, half, a) => sum + half * moments[4 * (first + a)], 0));
}

/** Gathers the derivatives of a piece's moments, point by point. */
export class Slopes {
  /** For each slot of the equations, the derivatives of all moments. */
  private sums = new Float64Array(0);
  private readonly partials: Float64Array;

  constructor(private readonly moments: Float64Array) {
    this.partials = new Float64Array(moments.length);
  }

  /** The weights of a point change by `rates` times the change of `cause`. Those before `first` do not. */
  ofWeights(cause: Dual, rates: Float64Array, normal: ArrayLike<number>, area: number, first = 0): void {
    const { partials } = this;
    for (let at = 4 * first; at < partials.length; at += 4) {
      partials[at] = area * rates[at >> 2];
      for (let i = 0; i < 3; i++) partials[at + 1 + i] = partials[at] * normal[i];
    }
    this.add(cause, 4 * first, 1);
  }

  /** The normal of a point turns. */
  ofNormal(normal: Operands, weights: Float64Array, area: number): void {
    const { partials } = this;
    for (let i = 0; i < 3; i++) {
      for (let at = 0; at < partials.length; at += 4) partials[at + 1 + i] = area * weights[at >> 2];
      this.add(normal[i], 1 + i, 4);
    }
  }

  sum(): Dual[] {
    const { sums, moments } = this;
    const duals: Dual[] = [];
    for (let k = 0; k < moments.length; k++) {
      const slopes: number[] = [];
      for (let at = k; at < sums.length; at += moments.length) slopes.push(sums[at]);
      duals.push(new Dual(moments[k], slopes));
    }
    return duals;
  }

  /** For every `stride`-th of the partials, from `start` on. */
  private add(operand: Operand, start: number, stride: number): void {
    if (typeof operand === "number") return;
    const { slopes, first } = operand;
    const { partials } = this;
    const { length } = partials;
    if ((first + slopes.length) * length > this.sums.length) {
      const grown = new Float64Array((first + slopes.length) * length);
      grown.set(this.sums);
      this.sums = grown;
    }
    const { sums } = this;
    for (let k = 0, row = first * length; k < slopes.length; k++, row += length) {
      const slope = slopes[k];
      if (slope !== 0) for (let at = start; at < length; at += stride) sums[row + at] += slope * partials[at];
    }
  }
}
