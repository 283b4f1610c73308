import type { TermDefinition } from "./definition.ts";
import { InputError } from "./errors.ts";
import { distinctNames, type Model } from "./model.ts";

/**
 * The same model with only some of its terms, for one stage of a solution. Its unknowns keep their numbers, so that a
 * later stage can go on from it with other loads, supports or zones. Throws an InputError if a part is left out.
 */
export function selectTerms(model: Model, wanted: readonly TermDefinition[]): Model {
  const chosen = new Set(wanted);
  const [kept, dropped] = [true, false].map((is) =>
    model.terms.filter(({ origin }) => (!origin || chosen.has(origin.definition)) === is),
  );
  const stray = wanted.find((definition) => !kept.some(({ origin }) => origin?.definition === definition));
  if (stray) throw new InputError(`${stray.name}: it is not among the terms from which the model was created`);
  const part = dropped.find(({ origin }) => origin?.isPart);
  if (part) throw new InputError(`${part.name}: a part must be in every stage`);
  const gone = new Set(dropped.flatMap(({ origin }) => origin?.published ?? []));
  const names = distinctNames(kept.map(({ origin, name }) => origin?.definition ?? { name }));
  return {
    ...model,
    terms: kept.map((term, i) => ({ ...term, name: names[i] })),
    passive: [...model.passive, ...dropped.flatMap(({ origin }) => origin?.unknowns ?? [])],
    givens: model.givens.filter((given) => !gone.has(given)),
    bodyLoads: model.bodyLoads.filter((load) => !gone.has(load)),
  };
}
