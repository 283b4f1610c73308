import type { SparseMatrix } from "@fe/linalg";
import type { Couplings, State, Term } from "../term.ts";
import { patternOf } from "./pattern.ts";
import { Scatter } from "./scatter.ts";

/**
 * Returns what assembles the tangent over all unknowns. Callers can tell what has changed by identity: they get the
 * same matrix while every term is constant, and the same `columnIndices` while the pattern holds.
 */
export function tangentAssembler(size: number, terms: readonly Term[]): (state: State) => SparseMatrix {
  const constant = terms.filter(({ tangent }) => tangent?.constant);
  const varying = terms.filter(({ tangent }) => tangent && !tangent.constant);
  const symmetric = terms.every(({ tangent }) => tangent?.symmetric ?? true);
  const unusedResidual = new Float64Array(size);
  let base: SparseMatrix | undefined;
  let values = new Float64Array(0);

  function add(some: readonly Term[], state: State, matrix: SparseMatrix): Couplings[] {
    const scatter = new Scatter(matrix);
    for (const term of some) term.assemble?.(state, unusedResidual, scatter);
    return scatter.misfits;
  }

  return (state) => {
    let undeclared: Couplings[] = [];
    for (;;) {
      let misfits: Couplings[] = [];
      if (!base) {
        const pattern = patternOf(
          size,
          terms.flatMap((term) => term.couplings?.() ?? []).concat(undeclared),
          symmetric,
        );
        base = { ...pattern, values: new Float64Array(pattern.columnIndices.length) };
        if (varying.length > 0) values = new Float64Array(base.values.length);
        misfits = add(constant, state, base);
      }
      let matrix = base;
      if (varying.length > 0) {
        values.set(base.values);
        matrix = { ...base, values };
        misfits = misfits.concat(add(varying, state, matrix));
      }
      if (misfits.length === 0) return matrix;
      undeclared = undeclared.concat(misfits);
      base = undefined;
    }
  };
}
