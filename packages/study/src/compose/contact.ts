import { contactCheck } from "@fe/contact";
import { continuousContact } from "@fe/contact-continuous";
import { discreteContact, limit } from "@fe/contact-discrete";
import { findContact, lacContact } from "@fe/contact-lac";
import type { Mesh } from "@fe/mesh";
import type { TermDefinition } from "@fe/model";
import { locateErrors } from "@fe/model/internal";
import type { Entry, Study } from "../schema/study.ts";
import type { ValueReader } from "../values/expression.ts";
import { readValues } from "../values/read-values.ts";
import { COMPONENTS } from "./conditions.ts";
import { natureOf } from "./parts.ts";

export function zoneOf(entry: Entry<"contact">, read: ValueReader): TermDefinition {
  const { normal, skin } = entry;
  const shared = { ...readValues({ skin }, ["skin"], read), normal: Array.isArray(normal) ? normal.map(read) : normal };
  if (entry.formulation === "check") return contactCheck({ ...entry, ...shared });
  if (entry.formulation === "continuous") return continuousContact({ ...entry, ...shared });
  if (entry.formulation === "discrete") return discreteContact({ ...entry, ...shared });
  const { master } = entry;
  const isShape = typeof master === "object" && "shape" in master;
  return lacContact({
    ...entry,
    ...shared,
    master: isShape ? readValues(master, ["ux", "uy", "uz", "fx", "fy", "fz"], read) : master,
  });
}

/**
 * The zones of a study. If it leaves them to be found, also the mesh with their surfaces, and a report of the choice.
 */
export function zonesOf({ contact = [], parts, links = [] }: Study, mesh: Mesh) {
  if (Array.isArray(contact)) return { mesh, zones: contact, report: [] };
  const { selfContact, ...options } = contact === "auto" ? {} : contact.auto;
  const partsOf = (nature: string) => parts.flatMap((part) => (natureOf(part) === nature ? [part.on] : []));
  const found = locateErrors("contact", () =>
    findContact(mesh, {
      solids: partsOf("solid"),
      shells: partsOf("shell"),
      rigid: {
        all: true,
        except: parts.flatMap((part) => (part.element === "spring" || "section" in part ? [part.on] : [])),
      },
      joined: links.flatMap((link) =>
        link.type === "tie" ? [[link.slave, link.master]] : "to" in link ? [[link.on, link.to]] : [],
      ),
      selfContact,
    }),
  );
  return { ...found, zones: found.zones.map((zone) => ({ ...zone, ...options })) };
}

export function limitOf({ sum, ...entry }: Entry<"limits">, read: ValueReader): TermDefinition {
  return limit({ ...readValues(entry, ["atMost"], read), sum: readValues(sum, [...COMPONENTS, "temperature"], read) });
}
