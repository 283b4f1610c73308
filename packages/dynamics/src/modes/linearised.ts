import { diagonalOf, fromTriplets, type SparseMatrix } from "@fe/linalg";
import { EigenError, type EigenOptions } from "@fe/linalg/eigen";
import { InputError, SolveError, type State } from "@fe/model";
import type { System } from "@fe/model/internal";
import type { Run } from "@fe/nonlinear/internal";
import { matrixOfSprings, springsOf } from "../closures.ts";
import { addTangent, matrixOf, reduced, sumOf } from "../matrices.ts";

/** The stiffness against small motions about a committed state, over all unknowns and on the free ones. */
export interface Stiffness {
  readonly whole: SparseMatrix;
  /** With the contacts that are closed. */
  readonly free: SparseMatrix;
}

/** A state that is `stressed` stiffens also the parts whose own tangent knows nothing of that. */
export function stiffnessOf(system: System, state: State, stressed: boolean): Stiffness {
  const terms = system.terms.filter(({ tangent, closures }) => tangent && !closures);
  const whole = matrixOf(system, terms, (term, sink) => {
    // No time passes, so that a law with history stays where it was committed.
    if (stressed && !term.tangent?.geometric) term.geometricStiffness?.({ ...state, timeStep: 0 }, sink);
    addTangent(term, state, sink);
  });
  // The zeros stay, since the components of a node are ordered as one while they have the same pattern.
  if (!system.holdable.includes(1)) return { whole, free: system.project(whole) };
  const own = reduced(system, whole);
  const springs = matrixOfSprings(springsOf(system, diagonalOf(own)), own.rows);
  return { whole, free: sumOf([own, springs, idleMultipliers(system, own)]) };
}

/** A unit diagonal for the multipliers of contact, which the springs have left with no equation. */
function idleMultipliers(
  { model, reduction }: System,
  { rows, rowOffsets, columnIndices }: SparseMatrix,
): SparseMatrix {
  const used = new Set(columnIndices);
  const idle = [...reduction.free.keys()].filter(
    (i) => rowOffsets[i] === rowOffsets[i + 1] && !used.has(i) && !model.unknowns.isMotion(reduction.free[i]),
  );
  const values = idle.map(() => 1);
  return fromTriplets({ rows, columns: rows, symmetric: true, rowIndices: idle, columnIndices: idle, values });
}

export function refuseContact({ holdable }: System, analysis: string): void {
  if (holdable.includes(1)) throw new InputError(`${analysis} does not support contact or limits`);
}

/** Runs an eigenvalue solver on the run's account, and says in the model's words why it fails. */
export function onEigenvalues<T>(run: Run, signal: AbortSignal | undefined, work: (options: EigenOptions) => T): T {
  const onWork: EigenOptions["onWork"] = (kind) => {
    signal?.throwIfAborted();
    run[kind === "iteration" ? "iterations" : "factorizations"]++;
  };
  try {
    return work({ solver: run.solver, onWork });
  } catch (error) {
    if (!(error instanceof EigenError)) throw error;
    const { model, reduction } = run.system;
    const [{ unknown, message }, { describe }] = [error, model.unknowns];
    throw new SolveError(
      unknown === undefined ? message : message.replace(`unknown ${unknown}`, describe(reduction.free[unknown])),
    );
  }
}
