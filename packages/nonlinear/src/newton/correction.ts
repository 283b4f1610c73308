import { multiply, multiplyTransposed, type SparseMatrix } from "@fe/linalg";
import type { Inequalities } from "@fe/model";
import { addScaled } from "@fe/model/internal";
import { complianceOf } from "./compliance.ts";
import type { Conditions } from "./conditions.ts";
import type { Linearisation } from "./linearisation.ts";

/** An increment of all unknowns that meets the linearised inequalities. */
export interface Correction {
  readonly increment: Float64Array;
  /** Hands the terms the forces that go with it, or with a share of it. */
  adopt(share: number): void;
}

/** Returns what corrects Newton increments under the inequalities, if there are any. */
export function corrector(
  conditions: Conditions | undefined,
  linear: Linearisation,
  basis: SparseMatrix,
): (increment: Float64Array) => Correction {
  if (!conditions) return (increment) => ({ increment, adopt() {} });
  const { effects, sources, algorithm } = conditions;
  const compliance = complianceOf(conditions, linear);
  const bilateral = Uint8Array.from(sources, ({ set, index }) => set.bilateral?.[index] ?? 0);
  const forces = Float64Array.from(sources, ({ set, index }) => set.forces[index]);

  return (free) => {
    const openings = new Map<Inequalities, Float64Array>();
    const gaps = Float64Array.from(sources, ({ set, index }) => {
      const opening = openings.get(set) ?? multiply(set.rows, free);
      openings.set(set, opening);
      return set.gaps[index] + opening[index];
    });
    const deepest = gaps.reduce((most, gap) => Math.max(most, -gap), 0);
    const tolerances = Float64Array.from(sources, ({ set }) => set.resolution / 2 + 1e-14 * deepest);
    const found = algorithm.solve({ gaps, forces, bilateral, tolerances, compliance });

    const change = multiplyTransposed(
      effects,
      found.map((force, i) => force - forces[i]),
    );
    const increment = multiply(basis, linear.factors.solve(change, { refine: false }));
    addScaled(increment, 1, free);
    const adopt = (share: number) => {
      for (const [i, { set, index }] of sources.entries())
        set.forces[index] = share * found[i] + (1 - share) * forces[i];
    };
    return { increment, adopt };
  };
}
