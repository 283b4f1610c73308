import type { Vector } from "@fe/model";
import type { Foot } from "../search/master-surface.ts";

/** A slave point, and a master face that may hold it. */
export interface Pair {
  readonly foot: Foot;
  /** The slave point's nodes, then the face's. */
  readonly nodes: readonly number[];
  /** The share of each node in the relative motion: the slave's shape functions, then minus the master's. */
  readonly weights: readonly number[];
  /** The unit direction in which the master pushes. */
  readonly normal: Vector;
  /** Negative in overlap. Its derivative by a node's displacement is weight · normal. */
  readonly gap: number;
  /** The halves of both shells, which the gap is less than the distance of the meshes. */
  readonly thickness: number;
  /** The force that it has taken over from the pairs before it. */
  readonly force: number;
  /** A node has as many slots as the space has dimensions. A force keeps its slot as it passes from face to face. */
  readonly slot: number;
}

/** What the search knows of one slave point. */
export interface Match {
  /** The nearest face first, then those that meet it in a concave corner. None if the node is off the master. */
  readonly pairs: readonly Pair[];
  /** The smallest gap or, with no pair, the distance to the master. */
  readonly gap: number;
  /** On the face that was chosen, paired or not. */
  readonly nearest: Foot;
  /** @internal The faces that the node has left since the last converged state, with −1 for none. */
  readonly left: readonly number[];
}

/** A force stays with its face or, if that has let go, passes to the nearest one. */
export function succeed(before: readonly Pair[], pairs: readonly Omit<Pair, "force" | "slot">[]): Pair[] {
  const forerunners = pairs.map(({ foot }) => before.find((old) => old.foot.face === foot.face));
  const gone = before.filter((old) => !forerunners.includes(old)).sort((a, b) => Math.abs(b.force) - Math.abs(a.force));
  const vacant = [
    ...gone.map(({ slot }) => slot),
    ...[0, 1, 2].filter((slot) => before.every((old) => old.slot !== slot)),
  ];
  const orphaned = gone.reduce((sum, { force }) => sum + force, 0);
  return pairs.map((pair, k) => ({
    ...pair,
    force: (forerunners[k]?.force ?? 0) + (k === 0 ? orphaned : 0),
    slot: forerunners[k]?.slot ?? vacant.shift() ?? 0,
  }));
}
