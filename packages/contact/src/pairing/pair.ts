import type { Vector } from "@fe/model";
import type { Foot } from "../search/master-surface.ts";

/** A slave node, and a master face that may hold it. */
export interface Pair {
  readonly foot: Foot;
  /** The slave node, then the face's nodes. */
  readonly nodes: readonly number[];
  /** The share of each node in the relative motion: 1, then minus the shape functions. */
  readonly weights: readonly number[];
  /** The unit direction in which the master pushes. */
  readonly normal: Vector;
  /** Negative in overlap. Its derivative by a node's displacement is weight · normal. */
  readonly gap: number;
  /** The formulation sets it, and the pairing hands it on to the pair that takes this one's place. */
  force: number;
}

/** What the search knows of one slave node. */
export interface Match {
  /** The nearest face first, then those that meet it in a concave corner. None if the node is off the master. */
  readonly pairs: readonly Pair[];
  /** The smallest gap or, with no pair, the distance to the master. */
  readonly gap: number;
  /** The face that was nearest. */
  readonly nearest: number;
  /** The faces that the node has left since the last converged state, with −1 for none. */
  readonly left: readonly number[];
}
