import type { ZoneOptions } from "@fe/contact";
import { checkPenalties, Penalty, refuseTractionOptions } from "@fe/contact/internal";
import type { InequalityAlgorithm, Part } from "@fe/model";
import { requireChoice, requireNeeded } from "@fe/model/internal";
import { activeSet } from "./active-set/active-set.ts";
import { type ProjectedCgOptions, projectedCg } from "./projected-cg/projected-cg.ts";

/** A zone, and how its conditions are enforced. */
export interface DiscreteOptions extends ZoneOptions, ProjectedCgOptions {
  /** How the normal forces are found. Default "active-set", but "lagrangian" beside a shell in large rotation. */
  readonly algorithm?: "active-set" | "projected-cg" | "lagrangian" | "penalty";
  /** How nodes stick: exactly, or on springs. The latter is the default with a penalty or a `tangentStiffness`. */
  readonly frictionAlgorithm?: "lagrangian" | "penalty";
  /** Force per length at a node, and per radian in axisymmetry. Chosen automatically if absent. */
  readonly normalStiffness?: number;
  readonly tangentStiffness?: number;
  /** The automatic `normalStiffness` is raised until no node sinks in deeper. */
  readonly maxPenetration?: number;
}

/** What the options of a zone come to. Without `inequalities`, the normal forces are multipliers. */
export interface Method {
  readonly inequalities?: InequalityAlgorithm;
  readonly normalPenalty: () => Penalty;
  readonly tangentPenalty: () => Penalty;
}

/** Throws an InputError about an option that the algorithm has no use for. */
export function methodOf(options: DiscreteOptions, parts: readonly Part[]): Method {
  // Inequalities need a tangent that is stable without contact, which that of a thin part on its support often is not.
  const thin = parts.some(({ large, solid }) => large && !solid);
  const { algorithm = thin ? "lagrangian" : "active-set", normalStiffness, tangentStiffness, maxPenetration } = options;
  const { frictionAlgorithm = algorithm === "penalty" || tangentStiffness ? "penalty" : "lagrangian" } = options;
  requireChoice("algorithm", algorithm, ["active-set", "projected-cg", "lagrangian", "penalty"]);
  requireChoice("frictionAlgorithm", frictionAlgorithm, ["lagrangian", "penalty"]);
  refuseTractionOptions(options);
  checkPenalties(options, algorithm === "penalty");
  requireNeeded(options, algorithm === "projected-cg", 'the algorithm "projected-cg"', "preconditioner", "lineSearch");
  requireNeeded(options, frictionAlgorithm === "penalty", 'the frictionAlgorithm "penalty"', "tangentStiffness");
  requireNeeded(
    options,
    options.friction !== undefined,
    "friction",
    "frictionAlgorithm",
    "tangentStiffness",
    "excludeFriction",
    "excludeFrictionAlong",
  );

  return {
    inequalities:
      algorithm === "active-set" ? activeSet : algorithm === "projected-cg" ? projectedCg(options) : undefined,
    normalPenalty: () =>
      new Penalty(algorithm === "penalty" ? { stiffness: normalStiffness, maxPenetration } : undefined),
    tangentPenalty: () => new Penalty(frictionAlgorithm === "penalty" ? { stiffness: tangentStiffness } : undefined),
  };
}
