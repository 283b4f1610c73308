import type { NodePairing } from "@fe/contact";
import { normalEquation, type Penalty } from "@fe/contact/internal";
import type { Context } from "@fe/model";
import type { Enforcement } from "./enforcement.ts";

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
  penalty: Penalty,
): Enforcement {
  const resistance = (s: number) => penalty.resistance(stiffnessAt(s));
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
    accept: () =>
      penalty.accept(
        pairing.matches.reduce(
          (most, { gap, pairs }) => (pairs.some(({ force }) => force > 0) ? Math.max(most, -gap) : most),
          0,
        ),
      ),
    commit: () => penalty.commit(),
    rollback: () => penalty.rollback(),
    save: () => penalty.save(),
    restore: (boost: number) => penalty.restore(boost),
  };
}
