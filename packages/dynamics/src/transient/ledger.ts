import type { Term } from "@fe/model";
import { addScaled, dot, type Residual } from "@fe/model/internal";

/** The forces of a state over all unknowns, as they enter the residual, by where they come from. */
export type Forces = Readonly<Record<"parts" | "loads" | "contact" | "dampers" | "supports", Float64Array>>;

/** Those of the terms. The others are zero. */
export function forcesOf(terms: readonly Term[], { values, shares = [] }: Residual): Forces {
  const [parts, loads, contact, dampers, supports] = [0, 1, 2, 3, 4].map(() => new Float64Array(values.length));
  for (const [t, { holds, isLoad }] of terms.entries())
    addScaled(holds ? contact : isLoad ? loads : parts, 1, shares[t] ?? []);
  return { parts, loads, contact, dampers, supports };
}

/** Where the energy of a run has gone. The work of each force is summed by the trapezoidal rule. */
export class Ledger {
  /** `earlier` is the plastic work before its count began. */
  readonly works = { parts: 0, loads: 0, contact: 0, dampers: 0, supports: 0, earlier: 0 };

  /** For a scheme that is `impulsive`, the forces of contact and supports are already the means of the step. */
  add(before: Forces, after: Forces, increment: Float64Array, impulsive = false): void {
    for (const key of ["parts", "loads", "contact", "dampers", "supports"] as const) {
      const start = impulsive && (key === "contact" || key === "supports") ? after : before;
      this.works[key] += (dot(start[key], increment) + dot(after[key], increment)) / 2;
    }
  }

  /** An impulse of contact, and one of supports, have acted at these mean velocities. */
  addImpact(contact: Float64Array, supports: Float64Array, velocity: Float64Array): void {
    this.works.contact -= dot(contact, velocity);
    this.works.supports += dot(supports, velocity);
  }

  /** `initial` is the energy that the initial conditions gave, and `plastic` the work that the parts do not store. */
  totals(initial: number, kinetic: number, plastic: number): Record<string, number> {
    const { parts, loads, contact, dampers, supports } = this.works;
    const [strain, dissipated, external] = [parts - plastic, plastic + contact + dampers, supports - loads];
    return { kinetic, strain, dissipated, external, numerical: initial + external - kinetic - strain - dissipated };
  }
}
