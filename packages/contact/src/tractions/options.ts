import type { ZoneOptions } from "../zone/options.ts";

/** The laws between the tractions of a zone and its mean gaps and slips. */
export interface TractionOptions extends Omit<ZoneOptions, "slave" | "master"> {
  /**
   * "augmented", the default, pushes with the pressure and with ρ times what is left of the gap. "stabilised" pushes with
   * the pressure alone, and keeps ρ for the statuses. "standard" has no ρ: a point closes when it sinks in, and opens
   * when it pulls. "penalty" lets points sink in against springs.
   */
  readonly algorithm?: "augmented" | "stabilised" | "standard" | "penalty";
  /** Multiplies the automatic coefficients ρ. Default 1. */
  readonly augmentation?: number;
  /** Penalties, as pressure per length. Chosen automatically if absent. */
  readonly normalStiffness?: number;
  readonly tangentStiffness?: number;
  /** The automatic `normalStiffness` is raised until no point sinks in deeper. */
  readonly maxPenetration?: number;
  /** The largest shear stress of a closed point. With `friction`, the smaller limit counts. */
  readonly tresca?: number;
  /** What is held fixed during the iterations and renewed in a loop around them. By default Newton's method takes all. */
  readonly fixedPoint?: readonly ("geometry" | "contact" | "friction")[];
  /** The largest shear stress in the very first round of the loop on friction. Default 0. */
  readonly initialThreshold?: number;
  /** Asperities of that height press with stiffness · (height − gap) ^ exponent before the surfaces close. Default exponent 2. */
  readonly roughness?: { readonly height: number; readonly stiffness: number; readonly exponent?: number };
  /** The slave loses the depth coefficient / hardness · pressure for each unit of length that it slides. */
  readonly wear?: { readonly coefficient: number; readonly hardness: number };
}

export function hasFriction({ friction, tresca }: TractionOptions): boolean {
  return !!friction || !!tresca;
}
