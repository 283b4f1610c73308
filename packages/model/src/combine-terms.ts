import type { Term } from "./term.ts";

/** One term that does what all of these do, in order. */
export function combineTerms(terms: readonly Term[]): Term {
  const tangents = terms.flatMap(({ tangent }) => tangent ?? []);
  const all = (property: "constant" | "symmetric") => tangents.every((tangent) => tangent[property]);
  return {
    tangent: tangents.length > 0 ? { constant: all("constant"), symmetric: all("symmetric") } : undefined,
    couplings: () => terms.flatMap((term) => term.couplings?.() ?? []),
    assemble(state, residual, tangent) {
      for (const term of terms) term.assemble?.(state, residual, term.tangent && tangent);
    },
    constraints: terms.flatMap((term) => term.constraints ?? []),
    update: (state) => terms.map((term) => term.update?.(state) ?? true).every(Boolean),
    inequalities: () => terms.flatMap((term) => term.inequalities?.() ?? []),
    commit(state) {
      for (const term of terms) term.commit?.(state);
    },
    rollback() {
      for (const term of terms) term.rollback?.();
    },
    outputs: terms.flatMap((term) => term.outputs ?? []),
  };
}
