import { type Factorization, multiply, multiplyTransposed, type SparseMatrix } from "@fe/linalg";
import { addScaled, type Inequalities } from "@fe/model";
import { complianceOf } from "./compliance.ts";
import type { Conditions } from "./conditions.ts";

/** An increment of all unknowns that meets the linearised inequalities. */
export interface Correction {
  readonly increment: Float64Array;
  /** Hands the terms the forces that go with it. */
  adopt(): void;
}

/** Returns what corrects Newton increments under the inequalities, if there are any. */
export function corrector(
  conditions: Conditions | undefined,
  factors: Factorization,
  basis: SparseMatrix,
): (increment: Float64Array) => Correction {
  if (!conditions) return (increment) => ({ increment, adopt() {} });
  const { rows, sources, algorithm } = conditions;
  const compliance = complianceOf(rows, factors);
  const forces = Float64Array.from(sources, ({ set, index }) => set.forces[index]);

  return (free) => {
    const openings = new Map<Inequalities, Float64Array>();
    const gaps = Float64Array.from(sources, ({ set, index }) => {
      const opening = openings.get(set) ?? multiply(set.rows, free);
      openings.set(set, opening);
      return set.gaps[index] + opening[index];
    });
    const deepest = gaps.reduce((most, gap) => Math.max(most, -gap), 0);
    const tolerances = Float64Array.from(sources, ({ set, index }) => set.resolution[index] / 2 + 1e-12 * deepest);
    const found = algorithm.solve({ gaps, forces, tolerances, compliance });

    const change = multiplyTransposed(
      rows,
      found.map((force, i) => force - forces[i]),
    );
    const increment = multiply(basis, factors.solve(change, { refine: false }));
    addScaled(increment, 1, free);
    const adopt = () => {
      for (const [i, { set, index }] of sources.entries()) set.forces[index] = found[i];
    };
    return { increment, adopt };
  };
}
