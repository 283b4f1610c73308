import { contactCheck } from "@fe/contact";
import { continuousContact } from "@fe/contact-continuous";
import { discreteContact, limit } from "@fe/contact-discrete";
import { InputError, type TermDefinition } from "@fe/model";
import { NOT_BUILT } from "../schema/building-blocks.ts";
import type { Entry } from "../schema/study.ts";
import type { ValueReader } from "../values/expression.ts";
import { readValues } from "../values/read-values.ts";
import { COMPONENTS } from "./conditions.ts";

/** It refuses only once the terms before it have been checked, so that their faults are heard of too. */
const unbuiltDefault: TermDefinition = {
  name: "contact",
  declare() {
    throw new InputError(
      `the default formulation, "lac", ${NOT_BUILT}: give the formulation "discrete" or "continuous"`,
    );
  },
};

export function zoneOf(entry: Entry<"contact">, read: ValueReader): TermDefinition {
  const { normal, skin } = entry;
  const shared = { ...readValues({ skin }, ["skin"], read), normal: Array.isArray(normal) ? normal.map(read) : normal };
  if (entry.formulation === "check") return contactCheck({ ...entry, ...shared });
  if (entry.formulation === "continuous") return continuousContact({ ...entry, ...shared });
  return entry.formulation ? discreteContact({ ...entry, ...shared }) : unbuiltDefault;
}

export function limitOf({ sum, ...entry }: Entry<"limits">, read: ValueReader): TermDefinition {
  return limit({ ...readValues(entry, ["atMost"], read), sum: readValues(sum, COMPONENTS, read) });
}
