import type { SparseMatrix } from "@fe/linalg";
import type { Couplings, State, TangentSink, Term } from "../term.ts";
import { entriesOn, patternOf, unionOf } from "./pattern.ts";
import { Scatter } from "./scatter.ts";

/** A pattern that has grown by this share is made anew, to shed the couplings that sliding has left behind. */
const OVERGROWN = 0.1;

/**
 * Returns what assembles the tangent over all unknowns. Callers can tell what has changed by identity: they get the
 * same matrix while every term is constant, and the same `columnIndices` while the pattern holds.
 */
export function tangentAssembler(size: number, terms: readonly Term[]): (state: State) => SparseMatrix {
  const symmetric = terms.every(({ tangent }) => tangent?.symmetric ?? true);
  const unusedResidual = new Float64Array(size);
  const couplingsOf = (some: readonly Term[]) => some.flatMap((term) => term.couplings?.() ?? []);
  let constant: Term[] = [];
  /** The constant terms alone, on the pattern of all. */
  let base: SparseMatrix | undefined;
  let values: Float64Array = new Float64Array(0);
  let mostEntries = 0;

  /** Adds terms to a matrix. If they couple more than it has room for, the result is a larger one. */
  function sum(some: readonly Term[], state: State, matrix: SparseMatrix): SparseMatrix {
    const scatter = new Scatter(matrix);
    const roaming = some.filter((term) => {
      const before = scatter.misfits.length;
      term.assemble?.(state, unusedResidual, scatter);
      return scatter.misfits.length > before;
    });
    if (roaming.length === 0) return matrix;
    const wanted: Couplings[] = [...couplingsOf(roaming), ...scatter.misfits];
    let pattern = unionOf(matrix, patternOf(size, wanted, symmetric));
    if (pattern.columnIndices.length > mostEntries) {
      const inUse = (entry: number) => matrix.values[entry] !== 0 || (base?.values[entry] ?? 0) !== 0;
      pattern = unionOf(matrix, patternOf(size, [...couplingsOf(terms), ...scatter.misfits], symmetric), inUse);
      mostEntries = (1 + OVERGROWN) * pattern.columnIndices.length;
    }
    return scatter.complete(entriesOn(pattern, matrix));
  }

  return (state) => {
    const varying = terms.filter(({ tangent }) => tangent && !tangent.constant);
    if (!base || constant.some((term) => varying.includes(term))) {
      constant = terms.filter(({ tangent }) => tangent?.constant);
      const pattern = patternOf(size, couplingsOf(terms), symmetric);
      mostEntries = (1 + OVERGROWN) * pattern.columnIndices.length;
      base = undefined;
      base = sum(constant, state, entriesOn(pattern));
    }
    if (varying.length === 0) return base;
    if (values.length !== base.values.length) values = new Float64Array(base.values.length);
    values.set(base.values);
    const matrix = sum(varying, state, { ...base, values });
    if (matrix.columnIndices !== base.columnIndices) base = entriesOn(matrix, base);
    values = matrix.values;
    return matrix;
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
