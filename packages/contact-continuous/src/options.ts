import { requirePositive, type ZoneOptions } from "@fe/contact";
import { InputError, requireChoice, requireNeeded } from "@fe/model";
import { checkQuadrature, type Quadrature } from "./rules.ts";

export interface ContinuousOptions extends ZoneOptions {
  /**
   * "augmented", the default, pushes with the pressure and with ρ times what is left of the gap. "stabilised" pushes with
   * the pressure alone, and keeps ρ for the statuses. "standard" has no ρ: a point closes when it sinks in, and opens
   * when it pulls. "penalty" lets points sink in against springs.
   */
  readonly algorithm?: "augmented" | "stabilised" | "standard" | "penalty";
  readonly quadrature?: Quadrature;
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

export function hasFriction({ friction, tresca }: ContinuousOptions): boolean {
  return !!friction || !!tresca;
}

/** Throws an InputError about an option that is out of range, or that the others leave no use for. */
export function checkOptions(options: ContinuousOptions): void {
  const { algorithm = "augmented", fixedPoint = [], roughness, wear } = options;
  requireChoice("algorithm", algorithm, ["augmented", "stabilised", "standard", "penalty"]);
  for (const loop of fixedPoint) requireChoice("fixedPoint", loop, ["geometry", "contact", "friction"]);
  checkQuadrature(options.quadrature ?? {});
  for (const name of ["augmentation", "normalStiffness", "tangentStiffness", "maxPenetration", "tresca"] as const)
    requirePositive(name, options[name]);
  requirePositive("initialThreshold", options.initialThreshold, true);
  for (const [name, value] of Object.entries({ ...roughness, ...wear })) requirePositive(name, value);
  if ((roughness?.exponent ?? 1) < 1) throw new InputError("the exponent of roughness must be 1 or more");

  requireNeeded(options, algorithm === "penalty", 'the algorithm "penalty"', "normalStiffness", "maxPenetration");
  requireNeeded(options, options.normalStiffness === undefined, "an automatic normalStiffness", "maxPenetration");
  requireNeeded(options, algorithm !== "standard", 'an algorithm other than "standard"', "augmentation");
  requireNeeded(options, algorithm !== "standard", 'an algorithm other than "standard"', "roughness");
  requireNeeded(
    options,
    (options.friction ?? options.tresca) !== undefined,
    "friction",
    "tangentStiffness",
    "excludeFriction",
    "excludeFrictionAlong",
  );
  requireNeeded(options, fixedPoint.includes("friction"), 'fixedPoint with "friction"', "initialThreshold");
  if (fixedPoint.includes("friction") && !options.friction)
    throw new InputError("a fixed point on friction needs friction");
  if (fixedPoint.includes("geometry") && (options.sliding === "small" || options.geometryUpdates)) {
    throw new InputError("a fixed point on geometry goes with neither small sliding nor geometryUpdates");
  }
}
