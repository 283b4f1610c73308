import type { LocalEquations } from "@fe/contact";
import type { Side } from "@fe/contact/internal";
import type { Face } from "@fe/model/internal";
import type { Slopes } from "./slopes.ts";

/**
 * A part of a slave face on one smooth part of the master. At each of its points, the way from the master to the slave
 * is Σ w x over some carriers. All that contact needs are the integrals of those weights over the undeformed slave.
 */
export interface Piece {
  /** The slave face's nodes come first. */
  readonly carriers: readonly number[];
  /** Four for each carrier: ∫ w dA, then ∫ w n dA, with the normal n along which the master pushes. */
  readonly moments: readonly number[];
  readonly area: number;
  /** ∫ (the halves of both shells) dA */
  readonly bulk: number;
  /** The slave's face or, of a shell, the side that looks at the master. */
  readonly side: Side;
  /** The face that it lies on, unless the master is a rigid shape. */
  readonly master?: Face;
  /** Adds the derivatives of the moments. */
  differentiate(local: LocalEquations, slopes: Slopes): void;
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
export function bulkOf({ halves }: Side, moments: readonly number[], first = 0): number {
  if (!halves) return 0;
  // A master's weights are negative.
  const sign = Math.sign(halves.reduce((sum, _, a) => sum + moments[4 * (first + a)], 0));
  return sign * halves.reduce((sum, half, a) => sum + half * moments[4 * (first + a)], 0);
}
