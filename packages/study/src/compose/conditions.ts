import { edgeLink, tieLink } from "@fe/contact-lac";
import { load } from "@fe/elements";
import { equalLink, equationLink, rigidLink, sectionLink, support, type TermDefinition } from "@fe/model";
import type { Entry } from "../schema/study.ts";
import type { ValueReader } from "../values/expression.ts";
import { readValues } from "../values/read-values.ts";

export const COMPONENTS = ["ux", "uy", "uz", "rx", "ry", "rz"] as const;

export function supportOf(entry: Entry<"supports">, read: ValueReader): TermDefinition {
  return support(readValues(entry, [...COMPONENTS, "normal", "temperature"], read));
}

export function linkOf(entry: Entry<"links">, read: ValueReader): TermDefinition {
  if (entry.type === "equation") return equationLink(readValues(entry, ["equals"], read));
  if (entry.type === "tie") return tieLink(entry);
  if (entry.type === "section") return sectionLink(entry);
  if (entry.type === "edge") return edgeLink(entry);
  return entry.type === "equal" ? equalLink(entry) : rigidLink(entry);
}

const LOADS = [
  "force",
  "moment",
  "traction",
  "distributedMoment",
  "pressure",
  "bodyForce",
  "gravity",
  "temperatureRise",
  "temperatureGradient",
] as const;

export function loadOf({ spin, ...entry }: Entry<"loads">, read: ValueReader): TermDefinition {
  return load({ ...readValues(entry, LOADS, read), spin: spin && readValues(spin, ["speed"], read) });
}
