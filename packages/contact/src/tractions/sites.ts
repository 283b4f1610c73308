import type { Plan, Vector } from "@fe/model";
import type { Dual } from "../calculus/dual.ts";
import type { LocalEquations } from "../calculus/local-equations.ts";
import { multiplier } from "../law/signorini.ts";
import { checkTractionOptions, hasFriction, type TractionOptions } from "./options.ts";

/** The places of a slave surface that each carry one traction, such as its nodes or its faces. */
export interface Sites {
  /** What `declareTractions` has returned. */
  readonly unknowns: readonly (readonly number[])[];
  /** The displacement unknowns of the nodes that means name, three for each. */
  readonly table: Int32Array;
  /** Undeformed. Zero for a site that carries nothing. */
  readonly areas: readonly number[];
  /** Of the matter around each, per area. */
  readonly stiffnesses: readonly number[];
  /** The length against which a site's gap is small or large. */
  sizeOf(s: number): number;
  /** The slave nodes whose exclusion from friction counts for a site. */
  nodesOf(s: number): ArrayLike<number>;
}

/**
 * Adds the unknowns of a site `near` each node: its pressure and, with friction, its shear along each axis. Returns
 * them for each site. Throws an InputError about an option that is out of range, or that the others leave no use for.
 */
export function declareTractions(plan: Plan, near: ArrayLike<number>, options: TractionOptions): number[][] {
  checkTractionOptions(options);
  const slots = hasFriction(options) ? 1 + plan.dimension : 1;
  const first = plan.addNodelessUnknowns(multiplier, near, slots);
  return Array.from(near, (_, s) => Array.from({ length: slots }, (_, slot) => first + s * slots + slot));
}

/** What one site sees of the master: means over its paired points. */
export interface Mean {
  /** Turns its traction into a force. */
  area: number;
  /** Negative in overlap. */
  gap: number;
  /** Along which the master pushes. As a mean of unit vectors, it may be shorter than one. */
  readonly normal: Vector;
  /** Of the slave over the master, since the last converged state. */
  readonly motion: Vector;
  /** For each node of both sides, its share in the relative motion, and in the gap along each axis. */
  readonly nodes: Map<number, { weight: number; readonly along: Vector }>;
}

/** The gap, the normal and the motion of a `Mean`, as functions of the unknowns. */
export interface MovingMean {
  readonly gap: Dual;
  readonly normal: Dual[];
  readonly motion: Dual[];
  /** @internal Adds the stiffness that these tractions have as the nodes' shares change. */
  addTurning?(pressure: number, shear: readonly number[]): void;
}

/** The means of all sites in one trial state. */
export interface MeanSource {
  /** Absent for a site that has no paired point. */
  readonly all: readonly (Mean | undefined)[];
  /** With derivatives, if `local` wants them. */
  moving(local: LocalEquations, s: number, mean: Mean): MovingMean;
}
