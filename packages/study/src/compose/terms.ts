import type { BeamSection } from "@fe/beams";
import { errorEstimate, plasticityIndicators } from "@fe/estimators";
import { InputError, type TermDefinition } from "@fe/model";
import { locateErrors } from "@fe/model/internal";
import { isObject } from "../parameters.ts";
import { heatLoads } from "../schema/heat.ts";
import type { Entry, Study } from "../schema/study.ts";
import type { ValueReader } from "../values/expression.ts";
import { COMPONENTS, linkOf, loadOf, supportOf } from "./conditions.ts";
import { limitOf, zoneOf } from "./contact.ts";
import { conductionOf, conducts, contactConductionOf, heatLoadOf } from "./heat.ts";
import { materialFinder } from "./materials.ts";
import { partOf } from "./parts.ts";

/** What a study solves for: one of the two, or both in turn. */
export type Physics = "mechanics" | "heat";

export interface Stock {
  readonly study: Study;
  readonly read: ValueReader;
  readonly sections: ReadonlyMap<number, BeamSection>;
  /** What goes before the name of a list that a stage has given. */
  readonly paths?: Readonly<Record<string, string>>;
  /** The terms that earlier stages have made, by their entries. */
  readonly known?: Map<string, TermDefinition | false>;
}

export function physicsOf({ analysis }: Study): Physics[] {
  if (analysis?.type === "steady-heat" || analysis?.type === "transient-heat") return ["heat"];
  return analysis?.type === "static" && analysis.heat ? ["heat", "mechanics"] : ["mechanics"];
}

const OF_HEAT = ["temperature", ...Object.keys(heatLoads)];
const NEUTRAL = ["on", "type", "equals", "atMost", "stiffness"];

/** The terms of one model of a study. Throws an InputError for an entry that no model of it takes. */
export function termsOf(physics: Physics, stock: Stock, zones?: readonly Entry<"contact">[]) {
  const { study, read, sections } = stock;
  const named = namer(physics, stock);
  const solved = physicsOf(study);
  const isHeat = physics === "heat";
  /** Whether some keys are for this model. */
  const takes = (keys: readonly string[]) => {
    const homes = keys.map((key): Physics => (OF_HEAT.includes(key) ? "heat" : "mechanics"));
    const stray = homes.findIndex((home) => !solved.includes(home));
    if (stray >= 0) throw new InputError(`${keys[stray]} has no effect, since the analysis has no ${homes[stray]}`);
    return homes.includes(physics) || (keys.length === 0 && physics === solved.at(-1));
  };
  const isOwn = (key: string) => NEUTRAL.includes(key) || OF_HEAT.includes(key) === isHeat;
  const keysOf = (entry: object) => Object.keys(entry).filter((key) => !NEUTRAL.includes(key));
  const share = <T extends object>(entry: T) =>
    takes(keysOf(entry)) && (Object.fromEntries(Object.entries(entry).filter(([key]) => isOwn(key))) as T);
  const whole = (keys: readonly string[]) => {
    if (keys.includes("temperature") && COMPONENTS.some((key) => keys.includes(key)))
      throw new InputError("it cannot relate a temperature to a motion");
    return takes(keys);
  };
  const materialOf = materialFinder(study, read);

  return [
    ...named("parts", study.parts, (part, i) => {
      if (!isHeat) return partOf(part, { materialOf, section: sections.get(i) }, read);
      return (solved.length === 1 || conducts(part, study)) && conductionOf(part, study, read);
    }),
    ...named("supports", study.supports, (entry) => {
      const own = share(entry);
      return own && supportOf(own, read);
    }),
    ...named("links", study.links, (entry) => {
      if (entry.type === "tie") return linkOf(entry, read);
      if (entry.type === "equal")
        return takes(entry.components) && linkOf({ ...entry, components: entry.components.filter(isOwn) }, read);
      const keys = entry.type === "equation" ? entry.terms.flatMap(keysOf) : [`a ${entry.type} link`];
      return whole(keys) && linkOf(entry, read);
    }),
    ...named("loads", study.loads, (entry) => {
      const own = share(entry);
      return own && (isHeat ? heatLoadOf : loadOf)(own, read);
    }),
    ...(zones ? named("limits", study.limits, (entry) => whole(keysOf(entry.sum)) && limitOf(entry, read)) : []),
    ...named("contact", zones, (zone) => {
      if (!solved.includes("mechanics"))
        throw new InputError("a zone needs mechanics: give the walls an exchange, or a static analysis its heat");
      if (zone.conductance !== undefined && !solved.includes("heat"))
        throw new InputError("conductance has no effect, since the analysis has no heat");
      return isHeat ? zone.conductance !== undefined && contactConductionOf(zone, read) : zoneOf(zone, read);
    }),
    ...named("estimates", zones && study.estimates, (entry) => estimateOf(entry, physics === solved.at(-1))),
  ];
}

function estimateOf(entry: Entry<"estimates">, isLast: boolean): TermDefinition | false {
  const { method, ...options } = typeof entry === "string" ? { method: entry } : entry;
  return method === "plasticity" ? isLast && plasticityIndicators(options) : errorEstimate({ method });
}

/** Returns what makes the terms of one list. Each goes by its path, unless it has a name of its own. */
function namer(physics: Physics, { paths = {}, known = new Map() }: Stock) {
  return <One>(
    key: string,
    entries: readonly One[] | undefined,
    make: (entry: One, index: number) => TermDefinition | false,
  ): TermDefinition[] => {
    const counts = new Map<string, number>();
    return (entries ?? []).flatMap((entry, i) => {
      const [path, text] = [`${paths[key] ?? ""}${key}[${i}]`, JSON.stringify([physics, key, entry], sortingKeys)];
      // Entries that repeat one another still add up.
      const identity = text + counts.set(text, (counts.get(text) ?? 0) + 1).get(text);
      const term = locateErrors(path, () => make(entry, i));
      const name = Object(entry).name ?? (key === "estimates" && term ? term.name : path);
      if (!known.has(identity)) known.set(identity, term && { ...term, name });
      return known.get(identity) || [];
    });
  };
}

function sortingKeys(_: string, value: unknown): unknown {
  return isObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
}
