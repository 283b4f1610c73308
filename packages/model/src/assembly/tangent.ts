import type { SparseMatrix, SparsePattern } from "@fe/linalg";
import type { Couplings, State, TangentSink, Term } from "../term.ts";
import { scaledSink } from "./matrix.ts";
import { couplingsOf, entriesOn, patternOf, patternOfTerms, unionOf } from "./pattern.ts";
import { Scatter } from "./scatter.ts";

/** A pattern that has grown by this share is made anew, to shed the couplings that sliding has left behind. */
const OVERGROWN = 0.1;

/**
 * The pattern that a tangent has grown to, and the size at which that is made anew. The order of round-off depends on
 * both.
 */
export interface TangentRoom {
  pattern?: SparsePattern;
  mostEntries?: number;
}

/**
 * Returns what assembles the tangent over all unknowns. Callers can tell what has changed by identity: they get the
 * same matrix while every term is constant, and the same `columnIndices` while the pattern holds.
 */
export function tangentAssembler(
  size: number,
  terms: readonly Term[],
  weightOf: (term: Term) => number,
  room: TangentRoom = {},
): (state: State, keepMild?: boolean) => SparseMatrix {
  const symmetric = terms.every(({ tangent }) => tangent?.symmetric ?? true);
  const unusedResidual = new Float64Array(size);
  let constant: Term[] = [];
  /** The constant terms alone, on the pattern of all. */
  let base: SparseMatrix | undefined;
  /** The same with the mild terms, if others vary beside them. */
  let frame: SparseMatrix | undefined;
  let values: Float64Array = new Float64Array(0);

  /** Adds terms to a matrix. If they couple more than it has room for, the result is a larger one. */
  function sum(some: readonly Term[], state: State, matrix: SparseMatrix): SparseMatrix {
    const scatter = new Scatter(matrix);
    const roaming = some.filter((term) => {
      const before = scatter.misfits.length;
      term.assemble?.(state, unusedResidual, scaledSink(scatter, weightOf(term)));
      return scatter.misfits.length > before;
    });
    if (roaming.length === 0) return matrix;
    const wanted: Couplings[] = [...couplingsOf(roaming), ...scatter.misfits];
    let pattern = unionOf(matrix, patternOf(size, wanted, symmetric));
    if (pattern.columnIndices.length > (room.mostEntries ?? 0)) {
      const inUse = (entry: number) =>
        matrix.values[entry] !== 0 || (base?.values[entry] ?? 0) !== 0 || (frame?.values[entry] ?? 0) !== 0;
      pattern = unionOf(matrix, patternOf(size, [...couplingsOf(terms), ...scatter.misfits], symmetric), inUse);
      room.mostEntries = (1 + OVERGROWN) * pattern.columnIndices.length;
    }
    room.pattern = pattern;
    return scatter.complete(entriesOn(pattern, matrix));
  }

  /** Without constant terms there is nothing to move. */
  const widened = (matrix: SparseMatrix, pattern: SparseMatrix) =>
    entriesOn(pattern, constant.length > 0 ? matrix : undefined);

  return (state, keepMild = false) => {
    const varying = terms.filter(({ tangent }) => tangent && !tangent.constant);
    if (!base || constant.some((term) => varying.includes(term))) {
      constant = terms.filter(({ tangent }) => tangent?.constant);
      room.pattern ??= patternOfTerms(size, terms, symmetric);
      room.mostEntries ??= (1 + OVERGROWN) * room.pattern.columnIndices.length;
      [base, frame] = [undefined, undefined];
      base = sum(constant, state, entriesOn(room.pattern));
    }
    if (varying.length === 0) return base;
    const others = varying.filter(({ tangent }) => !tangent?.mild);
    const mild = others.length > 0 ? varying.filter((term) => !others.includes(term)) : [];
    if (mild.length > 0 && !(keepMild && frame)) {
      frame = sum(mild, state, copied(base, frame?.values));
      if (frame.columnIndices !== base.columnIndices) base = widened(base, frame);
    }
    const matrix = sum(others.length > 0 ? others : varying, state, copied(frame ?? base, values));
    if (matrix.columnIndices !== base.columnIndices) {
      base = widened(base, matrix);
      frame &&= entriesOn(matrix, frame);
    }
    values = matrix.values;
    return matrix;
  };
}

/** In a spare array, if that fits. */
function copied(matrix: SparseMatrix, spare?: Float64Array): SparseMatrix {
  const values = spare?.length === matrix.values.length ? spare : new Float64Array(matrix.values.length);
  values.set(matrix.values);
  return { ...matrix, values };
}

/** The diagonal of the terms' tangent in the unloaded model, at least at the unknowns that `only` flags. */
export function diagonalAtRest(size: number, terms: readonly Term[], time: number, only?: Uint8Array): Float64Array {
  const [values, unusedResidual, diagonal] = [0, 1, 2].map(() => new Float64Array(size));
  const add: TangentSink["add"] = (unknowns, block) => {
    for (let i = 0; i < unknowns.length; i++)
      if (unknowns[i] >= 0) diagonal[unknowns[i]] += block[i * (unknowns.length + 1)];
  };
  const state = { values, previous: values, time, timeStep: 0, loadFactor: 0 };
  for (const term of terms) if (term.tangent) term.assemble?.(state, unusedResidual, { add, only });
  return diagonal;
}
