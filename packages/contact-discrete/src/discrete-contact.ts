import { contactResults, declareZone, NodePairing, nodeStiffness } from "@fe/contact";
import { multiplier } from "@fe/contact/internal";
import type { TermDefinition } from "@fe/model";
import { byInequalities } from "./enforcement/by-inequalities.ts";
import { byMultipliers } from "./enforcement/by-multipliers.ts";
import { NodeFriction } from "./friction.ts";
import { pressureFace, tieMidsides } from "./midsides.ts";
import { NodeContact } from "./node-contact.ts";
import { type DiscreteOptions, methodOf } from "./options.ts";

/** Contact that keeps each slave node out of the master's faces. */
export function discreteContact(options: DiscreteOptions): TermDefinition {
  return {
    name: options.name ?? "contact",
    declare(plan) {
      const { inequalities, normalPenalty, tangentPenalty } = methodOf(options, plan.parts);
      const declared = declareZone(plan, options);
      const multipliers = () => plan.addNodelessUnknowns(multiplier, declared.slaveNodes, plan.dimension);
      const firstNormal = inequalities ? -1 : multipliers();
      const firstTangent = options.friction ? multipliers() : -1;

      return (context) => {
        const whole = declared.build(context);
        const { zone, constraints } = tieMidsides(context, whole);
        const pairing = new NodePairing(context, zone);
        const stiffnessAt = nodeStiffness(context, pairing);
        const normal = inequalities
          ? byInequalities(context, pairing, stiffnessAt, inequalities)
          : byMultipliers(context, pairing, stiffnessAt, firstNormal, normalPenalty());
        const friction = options.friction
          ? new NodeFriction(context, pairing, stiffnessAt, firstTangent, tangentPenalty())
          : undefined;
        const contact = new NodeContact(context, pairing, normal, friction);
        const results = contactResults(
          context,
          { ...whole, slaveNodes: zone.slaveNodes },
          () => contact.results,
          pressureFace,
        );
        // The multipliers that were set aside for tied nodes have no equation.
        const spare = (first: number) =>
          Array.from(
            { length: first < 0 ? 0 : (whole.slaveNodes.length - zone.slaveNodes.length) * context.dimension },
            (_, k) => first + zone.slaveNodes.length * context.dimension + k,
          );
        const unused = [...spare(firstNormal), ...spare(firstTangent)].map((unknown) => ({
          kind: "link" as const,
          unknowns: [unknown],
          coefficients: [1],
        }));
        return Object.assign(contact, results, { constraints: [...constraints, ...unused] });
      };
    },
  };
}
