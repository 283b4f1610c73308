import { contactOutputs, declareZone, NodePairing, type ZoneOptions } from "@fe/contact";
import { requireChoice, type TermDefinition } from "@fe/model";
import { activeSet } from "./active-set/active-set.ts";
import { inequalityContact } from "./inequality-contact.ts";
import { contactFace, tieMidsides } from "./midsides.ts";

export interface DiscreteOptions extends ZoneOptions {
  readonly algorithm?: "active-set";
}

/** Contact that keeps each slave node out of the master's faces. */
export function discreteContact(options: DiscreteOptions): TermDefinition {
  return {
    name: "discrete contact",
    declare(plan) {
      requireChoice("algorithm", options.algorithm ?? "active-set", ["active-set"]);
      const zoneIn = declareZone(plan, options);
      return (context) => {
        const whole = zoneIn(context);
        const { zone, constraints } = tieMidsides(context, whole);
        const pairing = new NodePairing(context, zone);
        const results = () =>
          pairing.committed.map(({ gap, pairs }) => ({
            gap,
            normalForce: pairs.reduce((sum, { force }) => sum + force, 0),
          }));
        return {
          ...inequalityContact(context, pairing, activeSet),
          constraints,
          outputs: contactOutputs(context, { ...whole, slaveNodes: zone.slaveNodes }, results, contactFace),
        };
      };
    },
  };
}
