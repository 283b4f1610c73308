import type { Term } from "@fe/model";

/** One load that adds up these smooth terms, which have no history. */
export function combineTerms(terms: readonly Term[]): Term {
  const tangents = terms.flatMap(({ tangent }) => tangent ?? []);
  const all = (property: "constant" | "symmetric") => tangents.every((tangent) => tangent[property]);
  return {
    tangent: tangents.length > 0 ? { constant: all("constant"), symmetric: all("symmetric") } : undefined,
    isLoad: true,
    couplings: () => terms.flatMap((term) => term.couplings?.() ?? []),
    assemble(state, residual, tangent) {
      for (const term of terms) term.assemble?.(state, residual, term.tangent && tangent);
    },
  };
}
