import type { Term } from "./term.ts";

/** One load that adds up these smooth terms, which have no history. */
export function combineLoads(terms: readonly Term[]): Term {
  return {
    get tangent() {
      const tangents = terms.flatMap(({ tangent }) => tangent ?? []);
      const all = (property: "constant" | "symmetric") => tangents.every((tangent) => tangent[property]);
      return tangents.length > 0 ? { constant: all("constant"), symmetric: all("symmetric") } : undefined;
    },
    isLoad: true,
    supplies: terms.flatMap(({ supplies = [] }) => supplies),
    couplings: () => terms.flatMap((term) => term.couplings?.() ?? []),
    update: (state) => terms.map((term) => term.update?.(state) ?? true).every(Boolean),
    assemble(state, residual, tangent) {
      for (const term of terms) term.assemble?.(state, residual, term.tangent && tangent);
    },
  };
}
