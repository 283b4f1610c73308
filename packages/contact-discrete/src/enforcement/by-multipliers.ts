import { type NodePairing, normalEquation, type Resistance } from "@fe/contact";
import type { Context } from "@fe/model";
import type { Enforcement } from "./enforcement.ts";

/** The springs of a penalty: of one stiffness, or else stiff against the matter around them. */
export interface Penalty {
  readonly stiffness?: number;
  /** Springs that are chosen automatically stiffen until no node sinks deeper. */
  readonly maxPenetration?: number;
}

/** A node then sinks in by about a hundredth of what its cell is squeezed. */
const AUTOMATIC_PENALTY = 100;

/** How a node of some stiffness resists under a penalty, or exactly if there is none. */
export function resistanceOf(stiffness: number, penalty: Penalty | undefined, boost = 1): Resistance {
  const spring = penalty ? (penalty.stiffness ?? AUTOMATIC_PENALTY * boost * stiffness) : Infinity;
  return { augmentation: Math.min(stiffness, spring), compliance: 1 / spring };
}

/**
 * The forces are unknowns, from `first` on, and Newton's method finds them together with the statuses. Each unknown is
 * its force over the augmentation, and so a length. A penalty enters as a compliance, which stays well conditioned
 * however stiff it is.
 */
export function byMultipliers(
  { dimension }: Context,
  pairing: NodePairing,
  stiffnessAt: (s: number) => number,
  first: number,
  penalty?: Penalty,
): Enforcement {
  let [boost, committedBoost] = [1, 1];
  const resistance = (s: number) => resistanceOf(stiffnessAt(s), penalty, boost);
  return {
    byMultipliers: true,
    resistance,
    force: (s, slot, values) => resistance(s).augmentation * values[first + s * dimension + slot],
    unknowns: (s) => Array.from({ length: dimension }, (_, slot) => first + s * dimension + slot),
    enforce(local, s, slot, gap) {
      const unknown = first + s * dimension + slot;
      const force = local.unknown(unknown).times(resistance(s).augmentation);
      local.add(unknown, normalEquation(force, gap, resistance(s)));
      return force;
    },
    accept() {
      const deepest = pairing.matches.reduce((most, { gap }) => Math.max(most, -gap), 0);
      const excess = deepest / (penalty?.maxPenetration ?? Infinity);
      if (excess > 1) boost *= 1.5 * excess;
      return excess <= 1;
    },
    commit() {
      committedBoost = boost;
    },
    rollback() {
      boost = committedBoost;
    },
  };
}
