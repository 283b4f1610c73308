import type { TractionOptions, ZoneOptions } from "@fe/contact";
import { InputError } from "@fe/model";
import { requireChoice, requireNeeded, requirePositive } from "@fe/model/internal";
import { checkQuadrature, type QuadratureOptions } from "./rules.ts";

export interface ContinuousOptions extends ZoneOptions, TractionOptions {
  readonly quadrature?: QuadratureOptions;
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
