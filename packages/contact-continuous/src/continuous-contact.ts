import { contactResults, declareZone, multiplier } from "@fe/contact";
import { describeSelection, InputError, type Output, type TermDefinition } from "@fe/model";
import { type ContinuousOptions, checkOptions, hasFriction } from "./options.ts";
import { SurfaceContact } from "./surface-contact.ts";

/** Contact whose pressure and shear are fields on the slave's faces, and whose conditions hold in their mean. */
export function continuousContact(options: ContinuousOptions): TermDefinition {
  return {
    name: options.name ?? "contact",
    declare(plan) {
      checkOptions(options);
      const declared = declareZone(plan, options);
      const first = plan.addNodelessUnknowns(
        multiplier,
        declared.slaveNodes,
        hasFriction(options) ? 1 + plan.dimension : 1,
      );

      return (context) => {
        const zone = declared.build(context);
        if (zone.slaveFaces.length === 0)
          throw new InputError(
            `${describeSelection(options.slave)} holds no faces: bare nodes need the discrete formulation`,
          );
        const contact = new SurfaceContact(context, zone, options, first);
        const { outputs = [], totals } = contactResults(context, zone, () => contact.results);
        const wear: Output = {
          quantity: { name: "wear", components: [], combine: "sum" },
          contribute(_, add) {
            for (const [s, node] of zone.slaveNodes.entries()) add(node, [contact.wear[s]]);
          },
        };
        return Object.assign(contact, { totals, outputs: options.wear ? [...outputs, wear] : outputs });
      };
    },
  };
}
