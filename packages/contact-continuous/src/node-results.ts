import { type NodePairing, type NodeResult, OPEN, openAt, SLIDING, STICKING } from "@fe/contact";
import { addScaled, type State, type Vector } from "@fe/model";
import type { Layout } from "./layout.ts";
import type { TractionField } from "./traction-field.ts";

/** The pressure that acts at an integration point, and its shear on the master. */
export interface PointTraction {
  readonly pressure: number;
  readonly shear: readonly number[];
}

/**
 * The results at the slave's nodes. The pressure is the multiplier, and the forces are the consistent nodal forces of the
 * tractions at the points. A node has the status of the points that weigh most in it.
 */
export function nodeResults(
  state: State,
  { nodes, field, layout }: { nodes: NodePairing; field: TractionField; layout: Layout },
  tractions: readonly PointTraction[],
  before: readonly NodeResult[],
): NodeResult[] {
  const { slaveNodes, options } = nodes.zone;
  const sums = new Map(Array.from(slaveNodes, (node) => [node, emptySum()]));
  layout.points.forEach(({ nodes: sharing, shape, area }, q) => {
    const { pressure, shear } = tractions[q];
    const pair = layout.pairing.matches[q].pairs[0];
    const status =
      pressure > 0 || (options.bilateral && layout.statuses.current[2 * q])
        ? layout.statuses.current[2 * q + 1] || SLIDING
        : OPEN;
    for (const [a, node] of sharing.entries()) {
      const sum = sums.get(node);
      if (!sum) continue;
      sum.votes[status] += Math.abs(area) * shape[a] ** 2;
      sum.pressure += Math.abs(area) * shape[a] ** 2 * pressure;
      if (!pair) continue;
      sum.normalForce += area * shape[a] * pressure;
      addScaled(sum.tangentForce, -area * shape[a], shear);
      addScaled(sum.force, area * shape[a] * pressure, pair.normal);
    }
  });

  return Array.from(slaveNodes, (node, s) => {
    const { votes, normalForce, tangentForce, force, pressure: weighted } = sums.get(node) ?? emptySum();
    const { gap, pairs } = nodes.matches[s];
    const closed = votes[STICKING] + votes[SLIDING];
    const status = closed <= votes[OPEN] ? OPEN : votes[STICKING] > votes[SLIDING] ? STICKING : SLIDING;
    const multiplier = field.carries(s, node, false)
      ? field.traction(s, 0, state.values)
      : weighted / (closed + votes[OPEN] || 1);
    addScaled(force, 1, tangentForce);
    const slid = status === SLIDING && pairs.length > 0 ? nodes.slidIn(state, pairs[0]) : 0;
    // Beyond the edge of contact the multiplier rings about zero, which is no tension.
    const pressure = closed === 0 && weighted === 0 ? 0 : options.bilateral ? multiplier : Math.max(0, multiplier);
    return { ...openAt(gap), status, normalForce, tangentForce, force, pressure, slip: before[s].slip + slid };
  });
}

function emptySum() {
  const [tangentForce, force]: Vector[] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  return { votes: [0, 0, 0], pressure: 0, normalForce: 0, tangentForce, force };
}
