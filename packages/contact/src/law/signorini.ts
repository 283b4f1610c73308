import type { Field } from "@fe/model";
import type { Dual } from "../calculus/dual.ts";

/** The unknowns of contact. Each is a force or a traction over a stiffness, so that it compares with a displacement. */
export const multiplier: Field = { name: "contact multiplier", components: [], isLength: true };

/**
 * Multipliers that repeat one another would make the tangent singular. This compliance, relative to the local one,
 * keeps them apart. It has no value, only a derivative, so it leaves no trace in a solution.
 */
export const REDUNDANCY = 1e-10;

/** How a point resists, in the formulation's units of force. */
export interface Resistance {
  /**
   * Weighs lengths against forces. It is about the stiffness of the matter around the point, and changes no solution.
   */
  readonly augmentation: number;
  /** The inverse of a penalty; zero for exact contact. */
  readonly compliance: number;
}

/** Positive where a point should be closed: its force, and what closing its gap would add. */
export function augmentedForce(force: number, gap: number, { augmentation, compliance }: Resistance): number {
  return force - augmentation * (gap + compliance * force);
}

/**
 * The residual, a force, of a normal multiplier: a closed point has no gap but the penalty's, and an open one no force.
 */
export function normalEquation(force: Dual, gap: Dual | undefined, { augmentation, compliance }: Resistance): Dual {
  if (!gap) return force.times(-1);
  return gap.plus(force.times(compliance)).times(-augmentation).minus(force.at(0).times(REDUNDANCY));
}
