import { discreteContact } from "@fe/contact-discrete";
import { InputError, type TermDefinition } from "@fe/model";
import { NOT_BUILT } from "../schema/building-blocks.ts";
import type { Entry } from "../schema/study.ts";

/** It refuses only once the terms before it have been checked, so that their faults are heard of too. */
const unbuiltDefault: TermDefinition = {
  name: "contact",
  declare() {
    throw new InputError(`the default formulation, "lac", ${NOT_BUILT}: give formulation: discrete`);
  },
};

export function zoneOf({ formulation, ...zone }: Entry<"contact">): TermDefinition {
  return formulation ? discreteContact(zone) : unbuiltDefault;
}
