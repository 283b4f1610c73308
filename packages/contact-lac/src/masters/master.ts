import type { Face } from "@fe/model/internal";
import type { Piece } from "../mortar/piece.ts";
import type { Front } from "../pairing/front.ts";

/** What a pairing is asked for. */
export interface Request {
  readonly time: number;
  /** Of each slave face. */
  readonly skins: ArrayLike<number>;
  /** Whether rough integrals will do for a face, should it be far from the master. */
  isIdle(s: number): boolean;
}

/** What the slave is kept out of. */
export interface Master {
  /** Taken off every gap: the carrier of a round shape is its centre. */
  readonly radius: number;
  /** Whether some slave faces are its own. */
  readonly folded: boolean;
  /** The pieces of each slave face, where the surfaces lie `paired`. */
  cut(request: Request): Piece[][];
  /** The nodes whose stiffness a slave face is likely to meet. */
  nodesNear(face: Face): Iterable<number>;
  /**
   * The gap of a slave node in the trial state, but for its own thickness, given the pieces of its faces. NaN if it has
   * none.
   */
  gapAt(node: number, pieces: readonly Piece[]): number;
  /** The nodes of the faces that lie up to two faces from some pieces, in a direction. */
  nodesAhead?(pieces: readonly Piece[], direction: ArrayLike<number>): number[];
  /** Present if the pairs of a step follow from those of the last. */
  readonly front?: Front;
}
