import { InputError } from "@fe/model";
import { requireChoice, requireNeeded, requirePositive } from "@fe/model/internal";
import { checkPenalties } from "../law/penalty.ts";
import type { ZoneOptions } from "../zone/options.ts";

/** The laws between the tractions of a zone and its mean gaps and slips. */
export interface TractionOptions extends Omit<ZoneOptions, "slave" | "master"> {
  /**
   * "augmented", the default, pushes with the pressure and with ρ times what is left of the gap. "stabilised" pushes
   * with the pressure alone, and keeps ρ for the statuses. "standard" has no ρ: a point closes when it sinks in, and
   * opens when it pulls. "penalty" lets points sink in against springs.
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
  /**
   * What is held fixed during the iterations and renewed in a loop around them. By default Newton's method takes all.
   */
  readonly fixedPoint?: readonly ("geometry" | "contact" | "friction")[];
  /** The largest shear stress in the very first round of the loop on friction. Default 0. */
  readonly initialThreshold?: number;
  /**
   * Asperities of that height press with stiffness · (height − gap) ^ exponent before the surfaces close. Default
   * exponent 2.
   */
  readonly roughness?: { readonly height: number; readonly stiffness: number; readonly exponent?: number };
  /** The slave loses the depth coefficient / hardness · pressure for each unit of length that it slides. */
  readonly wear?: { readonly coefficient: number; readonly hardness: number };
}

export function hasFriction({ friction, tresca }: TractionOptions): boolean {
  return !!friction || !!tresca;
}

/** Throws an InputError about an option that is out of range, or that the others leave no use for. */
export function checkTractionOptions(options: TractionOptions): void {
  const { algorithm = "augmented", fixedPoint = [], roughness, wear } = options;
  requireChoice("algorithm", algorithm, ["augmented", "stabilised", "standard", "penalty"]);
  for (const loop of fixedPoint) requireChoice("fixedPoint", loop, ["geometry", "contact", "friction"]);
  for (const name of ["augmentation", "tresca"] as const) requirePositive(name, options[name]);
  requirePositive("initialThreshold", options.initialThreshold, true);
  if (roughness) requireAllPositive("roughness", roughness, ["height", "stiffness"]);
  if (wear) requireAllPositive("wear", wear, ["coefficient", "hardness"]);
  if ((requirePositive("roughness.exponent", roughness?.exponent) ?? 1) < 1)
    throw new InputError("the exponent of roughness must be 1 or more");

  checkPenalties(options, algorithm === "penalty");
  requireNeeded(options, algorithm !== "standard", 'an algorithm other than "standard"', "augmentation", "roughness");
  const rubs = (options.friction ?? options.tresca) !== undefined;
  requireNeeded(options, rubs, "friction", "tangentStiffness", "excludeFriction", "excludeFrictionAlong");
  requireNeeded(options, fixedPoint.includes("friction"), 'fixedPoint with "friction"', "initialThreshold");
  if (fixedPoint.includes("friction") && !options.friction)
    throw new InputError("a fixed point on friction needs friction");
  if (fixedPoint.includes("geometry") && (options.sliding === "small" || options.geometryUpdates))
    throw new InputError("a fixed point on geometry goes with neither small sliding nor geometryUpdates");
}

/** For a formulation without these laws. A script may hand it the options of a zone that was written for another. */
export function refuseTractionOptions(options: object): void {
  const names = ["augmentation", "tresca", "fixedPoint", "initialThreshold", "roughness", "wear"] as const;
  requireNeeded(options as TractionOptions, false, "the continuous formulation", ...names);
}

function requireAllPositive<Key extends string>(name: string, law: Record<Key, number>, keys: readonly Key[]): void {
  for (const key of keys)
    if (requirePositive(`${name}.${key}`, law[key]) === undefined) throw new InputError(`${name} needs a ${key}`);
}
