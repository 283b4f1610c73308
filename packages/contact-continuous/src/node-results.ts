import { type Means, type NodePairing, type NodeResult, OPEN, type Outcome, openAt, SLIDING } from "@fe/contact";
import { NodalForces } from "@fe/contact/internal";
import type { State } from "@fe/model";
import type { Multipliers, Shares } from "./multipliers.ts";

export interface WornResult extends NodeResult {
  readonly wear: number;
}

/** Returns what gives the results at the slave's nodes: the fields there, and their consistent nodal forces. */
export function nodeResults(nodes: NodePairing, multipliers: Multipliers) {
  const { slaveNodes, slaveFaces } = nodes.zone;
  const onSlave = new Set(slaveFaces.flatMap((face) => [...face.nodes]));
  const sharesOf = new Map<number, Shares>();
  slaveFaces.forEach(({ nodes: some, reference }, f) => {
    for (const [a, node] of some.entries()) {
      const shares = multipliers.sharesAt(f, reference.nodes.subarray(a * reference.dimension));
      if (shares.indices.length > 0) sharesOf.set(node, shares);
    }
  });

  return (state: State, means: Means, outcomes: readonly Outcome[], before: readonly NodeResult[]): WornResult[] => {
    const forces = new Map(Array.from(slaveNodes, (node) => [node, new NodalForces()]));
    means.all.forEach((mean, m) => {
      if (!mean) return;
      for (const [node, share] of mean.nodes) {
        // An excluded node has no results, so its share of a neighbour's traction counts for that neighbour.
        const sums = forces.get(node) ?? (onSlave.has(node) ? forces.get(slaveNodes[m]) : undefined);
        sums?.add(mean.area, share, outcomes[m]);
      }
    });
    return Array.from(slaveNodes, (node, s) => {
      const { indices = [], shares = [] } = sharesOf.get(node) ?? {};
      const field = (read: (outcome: Outcome) => number) =>
        indices.reduce((sum, m, k) => sum + shares[k] * read(outcomes[m]), 0);
      const status = Math.max(OPEN, ...indices.map((m) => outcomes[m].status));
      const { gap, pairs } = nodes.matches[s];
      const slid = status === SLIDING && pairs.length > 0 ? nodes.slidIn(state, s, pairs[0]) : 0;
      const wear = field(({ worn }) => worn);
      return {
        ...openAt(gap + wear),
        ...forces.get(node),
        status,
        pressure: field(({ pressure }) => pressure),
        slip: before[s].slip + slid,
        wear,
      };
    });
  };
}
