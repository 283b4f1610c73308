import type { Dual, LocalEquations, Pair } from "@fe/contact";
import type { Resistance } from "@fe/contact/internal";
import type { Inequalities, State } from "@fe/model";

/** What the inequalities of a trial state need to know beside its pairs. */
export interface Coupling {
  isBilateral(s: number, pair: Pair): boolean;
  /** How the normal force of slave node s enters the equations of its friction: minus their derivatives by it. */
  frictionEffect?(s: number): readonly (readonly [unknown: number, value: number])[];
}

/** Where the normal forces of a zone come from. `s` is the index of a slave node. */
export interface Enforcement {
  /** Whether the forces are unknowns of the tangent, so that a pair pushes only while its status is closed. */
  readonly byMultipliers: boolean;
  resistance(s: number): Resistance;
  /** The force in a slot of a node. */
  force(s: number, slot: number, values: Float64Array): number;
  /** The unknowns of a node's slots. */
  unknowns(s: number): number[];
  /** The same force, with its derivative. It adds the slot's equation; `gap` is absent if the slot is open. */
  enforce(local: LocalEquations, s: number, slot: number, gap: Dual | undefined): Dual;
  /** The pairs have changed. */
  linearise?(coupling: Coupling): void;
  inequalities?(): readonly Inequalities[];
  accept?(state: State): boolean;
  commit(): void;
  rollback(): void;
  save(): unknown;
  restore(saved: unknown): void;
}
