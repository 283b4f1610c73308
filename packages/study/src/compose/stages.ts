import type { Mesh } from "@fe/mesh";
import { createModel, InputError, type Model, selectTerms, type TermDefinition } from "@fe/model";
import { locateErrors } from "@fe/model/internal";
import type { Entry, Study } from "../schema/study.ts";
import { type Analysis, analysisOf } from "./analysis.ts";
import { physicsOf, type Stock, termsOf } from "./terms.ts";

/** One analysis, and its model: two, if heat is coupled with mechanics. */
export interface Stage {
  /** Empty for the first. */
  readonly path: string;
  readonly analysis: Analysis;
  readonly models: readonly Model[];
}

const LISTS = ["supports", "links", "loads", "limits", "contact"] as const;

/**
 * Each stage keeps the lists that it does not give anew. An entry that stays as it is keeps its term, and so its
 * history.
 */
export function stagesOf(
  mesh: Mesh,
  stock: Stock,
  zones: readonly Entry<"contact">[],
): { stages: Stage[]; model: Model } {
  const physics = physicsOf(stock.study);
  const known = new Map<string, TermDefinition | false>();
  const plans = [{ path: "", study: { ...stock.study, contact: [...zones] } satisfies Study, paths: {} }];
  for (const [s, stage] of (stock.study.stages ?? []).entries()) {
    const [before, path] = [plans[s], `stages[${s}].`];
    const paths = Object.fromEntries(LISTS.flatMap((key) => (stage[key] ? [[key, path]] : [])));
    plans.push({ path, study: { ...before.study, ...stage }, paths: { ...before.paths, ...paths } });
  }
  const analyses = plans.map(({ path, study }) => {
    const analysis = path
      ? locateErrors(path.slice(0, -1), () => analysisOf(study, stock.read))
      : analysisOf(study, stock.read);
    if (plans.length > 1 && !analysis.followsTime)
      throw new InputError(`${path}analysis: a ${study.analysis?.type} analysis cannot be a stage`);
    if (`${physicsOf(study)}` !== `${physics}`)
      throw new InputError(`${path}analysis: it must solve for ${physics.join(" and ")}, as the first one does`);
    if (path && analysis.hasStart)
      throw new InputError(`${path}analysis: it starts where the stage before ends, and takes no other start`);
    return analysis;
  });
  for (const [s, { times }] of analyses.slice(1).entries()) {
    const end = analyses[s].times.at(-1);
    if (times[0] !== end)
      throw new InputError(`stages[${s}].analysis: times must start at ${end}, where the stage before ends`);
  }
  const lists = physics.map((one) =>
    plans.map(({ study, paths }) => termsOf(one, { ...stock, study, paths, known }, study.contact)),
  );
  const wholes = lists.map((all) => createModel(mesh, [...new Set(all.flat())]));
  const stages = plans.map(({ path }, s) => ({
    path,
    analysis: analyses[s],
    models: wholes.map((whole, p) => (plans.length > 1 ? selectTerms(whole, lists[p][s]) : whole)),
  }));
  return { stages, model: wholes[wholes.length - 1] };
}

export function timesOf(stages: readonly Stage[]): number[] {
  return stages.flatMap(({ analysis }, s) => analysis.times.slice(s > 0 ? 1 : 0));
}
