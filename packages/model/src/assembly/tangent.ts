import type { SparseMatrix } from "@fe/linalg";
import type { Couplings, State, TangentSink, Term } from "../term.ts";
import { patternOf } from "./pattern.ts";
import { Scatter } from "./scatter.ts";

/**
 * Returns what assembles the tangent over all unknowns. Callers can tell what has changed by identity: they get the
 * same matrix while every term is constant, and the same `columnIndices` while the pattern holds.
 */
export function tangentAssembler(size: number, terms: readonly Term[]): (state: State) => SparseMatrix {
  let constant: Term[] = [];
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
    const varying = terms.filter(({ tangent }) => tangent && !tangent.constant);
    if (constant.some((term) => varying.includes(term))) base = undefined;
    constant = terms.filter(({ tangent }) => tangent?.constant);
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

/** The diagonal of the terms' tangent in the unloaded model. */
export function diagonalAtRest(size: number, terms: readonly Term[], time: number): Float64Array {
  const [values, unusedResidual, diagonal] = [0, 1, 2].map(() => new Float64Array(size));
  const add: TangentSink["add"] = (unknowns, block) => {
    for (let i = 0; i < unknowns.length; i++)
      if (unknowns[i] >= 0) diagonal[unknowns[i]] += block[i * (unknowns.length + 1)];
  };
  const state = { values, previous: values, time, timeStep: 0, loadFactor: 0 };
  for (const term of terms) if (term.tangent) term.assemble?.(state, unusedResidual, { add });
  return diagonal;
}
