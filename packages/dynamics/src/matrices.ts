import { combinedValues, onOnePattern, type SparseMatrix, type SparsePattern, withoutZeros } from "@fe/linalg";
import { InputError, type MassKind, type State, type TangentSink, type Term } from "@fe/model";
import {
  assembleMatrix,
  describeSelection,
  patternOfTerms,
  requireChoice,
  type System,
  scaledSink,
} from "@fe/model/internal";

export interface MassOptions {
  /** Default "consistent". */
  readonly mass?: "consistent" | "lumped";
}

/**
 * The symmetric matrix, over all unknowns, of what each of some terms adds. A `pattern` that holds most of it saves
 * time.
 */
export function matrixOf(
  system: System,
  terms: readonly Term[],
  fill: (term: Term, sink: TangentSink) => void,
  pattern = patternOfTerms(system.model.unknowns.count, terms, true),
): SparseMatrix {
  return assembleMatrix(pattern, (sink) => {
    for (const term of terms) fill(term, sink);
  });
}

/** Adds a multiple of the symmetric part of a term's tangent, for a step that begins and ends at a state. */
export function addTangent(term: Term, state: State, sink: TangentSink, factor = 1): void {
  if (!term.tangent) return;
  const still = { ...state, previous: state.values, timeStep: 0, origin: undefined };
  term.assemble?.(still, new Float64Array(state.values.length), scaledSink(sink, factor, !term.tangent.symmetric));
}

export function massKindOf({ mass = "consistent" }: MassOptions, turning = false): MassKind {
  requireChoice("mass", mass, ["consistent", "lumped"]);
  return { lumped: mass === "lumped", turning };
}

/** Throws an InputError if nothing has mass. */
export function massOf(system: System, kind: MassKind, pattern?: SparsePattern): SparseMatrix {
  const terms = system.terms.filter((term) => term.mass);
  const mass = withoutZeros(matrixOf(system, terms, (term, sink) => term.mass?.(sink, kind), pattern));
  if (mass.values.length === 0) throw new InputError("nothing has mass: give a material a density");
  for (const { on, hasMass, addBodyLoad } of system.model.parts)
    if (addBodyLoad && !hasMass) system.warn(`the part on ${describeSelection(on)} has no density, and so no mass`);
  return mass;
}

/** Of some terms, with their tangents at a state. */
export function dampingOf(system: System, terms: readonly Term[], state: State, kind: MassKind): SparseMatrix {
  const damped = terms.filter(({ damping, rayleigh }) => damping || rayleigh?.mass || rayleigh?.stiffness);
  return withoutZeros(
    matrixOf(system, damped, (term, sink) => {
      const { mass, stiffness } = term.rayleigh ?? {};
      term.damping?.(sink);
      if (mass) term.mass?.(scaledSink(sink, mass), kind);
      if (stiffness) addTangent(term, state, sink, stiffness);
    }),
  );
}

/** Σ weight · matrix */
export function sumOf(matrices: readonly SparseMatrix[], weights = matrices.map(() => 1)): SparseMatrix {
  const aligned = onOnePattern(matrices);
  return { ...aligned[0], values: combinedValues(aligned, weights) };
}

/** On the free unknowns, in arrays of its own. */
export function reduced(system: System, matrix: SparseMatrix): SparseMatrix {
  return withoutZeros(system.project(matrix));
}
