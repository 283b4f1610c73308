import {
  elastic,
  type Material,
  mooneyRivlin,
  neoHookean,
  orthotropic,
  temperatureDependent,
  transverselyIsotropic,
  vonMises,
} from "@fe/materials";
import { suggestion } from "@fe/mesh/internal";
import { InputError } from "@fe/model";
import { locateErrors } from "@fe/model/internal";
import { thermalProperties } from "../schema/heat.ts";
import type { Study } from "../schema/study.ts";
import type { ValueReader } from "../values/expression.ts";

type Written = NonNullable<Study["materials"]>[string];

/** With numbers in place of expressions. */
type Evaluated<T> = T extends object ? { [Key in keyof T]: Evaluated<T[Key]> } : string extends T ? number : T;

/** These hold words, or belong to conduction. */
const LITERAL = ["law", "hardening", "after", ...Object.keys(thermalProperties)];

export function entryOf({ materials = {} }: Study, name: string): Written {
  if (Object.hasOwn(materials, name)) return materials[name];
  throw new InputError(`there is no material "${name}". ${suggestion(name, Object.keys(materials))}`);
}

/**
 * Returns what gives the law of a material by its name. Throws an InputError for bad constants, also of one that is not
 * used.
 */
export function materialFinder(study: Study, read: ValueReader): (name: string) => Material {
  const find = (name: string) => {
    const entry = entryOf(study, name);
    return locateErrors(`materials.${name}`, () => materialOf(entry, read));
  };
  const complete = Object.entries(study.materials ?? {}).filter(([, entry]) => entry.law ?? "young" in entry);
  const laws = new Map(complete.map(([name]) => [name, find(name)]));
  return (name) => laws.get(name) ?? find(name);
}

function materialOf(entry: Written, read: ValueReader): Material {
  const { referenceTemperature, expansionFrom } = entry;
  const { at, varies } = evaluatorOf(entry, read);
  const lawAt = (temperature: number) => lawOf(at(temperature) as Evaluated<Written>);
  if (!varies) return lawAt(0);
  if (referenceTemperature === undefined)
    throw new InputError(
      "its constants depend on T, so it needs the referenceTemperature at which it has no thermal strain",
    );
  return temperatureDependent(lawAt, { referenceTemperature, expansionFrom });
}

/** Gives a copy of an entry, with the values that its expressions have at a temperature. */
function evaluatorOf(entry: unknown, read: ValueReader): { at(temperature: number): unknown; varies: boolean } {
  if (typeof entry === "string") {
    const constant = read.constant(entry);
    return constant === undefined ? { at: read.ofTemperature(entry), varies: true } : evaluatorOf(constant, read);
  }
  if (typeof entry !== "object" || entry === null) return { at: () => entry, varies: false };
  const inner = Object.entries(entry)
    .filter(([key]) => !LITERAL.includes(key))
    .map(([key, value]) => ({ key, ...locateErrors(key, () => evaluatorOf(value, read)) }));
  const at = (temperature: number) => {
    const copy = Object.assign(Array.isArray(entry) ? [] : {}, entry) as Record<string, unknown>;
    for (const one of inner) copy[one.key] = one.at(temperature);
    return copy;
  };
  const varies = inner.some((one) => one.varies);
  const fixed = varies ? undefined : at(0);
  return { at: fixed ? () => fixed : at, varies };
}

function lawOf(entry: Evaluated<Written>): Material {
  switch (entry.law) {
    case "orthotropic":
      return orthotropic(entry);
    case "transversely-isotropic":
      return transverselyIsotropic(entry);
    case "neo-hookean":
      return neoHookean(entry);
    case "mooney-rivlin":
      return mooneyRivlin(entry);
    default: {
      const { young, poisson, plasticity } = entry;
      if (young === undefined || poisson === undefined)
        throw new InputError(`${young === undefined ? "young" : "poisson"} is missing`);
      return plasticity ? vonMises({ ...entry, young, poisson, ...plasticity }) : elastic({ ...entry, young, poisson });
    }
  }
}
