import type { SparseMatrix } from "@fe/linalg";

/**
 * Conditions gap ≥ 0, force ≥ 0 and gap · force = 0, linearised around a trial state. They add no unknowns: the
 * driver has an algorithm correct each Newton step. The term itself adds −rowsᵀ · forces to the residual.
 */
export interface Inequalities {
  /** The derivative of each gap by all unknowns of the model. */
  readonly rows: SparseMatrix;
  readonly gaps: Float64Array;
  /** The present forces. The driver overwrites them after each correction. */
  readonly forces: Float64Array;
  /** For each gap, the round-off below which it counts as zero. */
  readonly resolution: Float64Array;
  readonly algorithm: InequalityAlgorithm;
}

/** The matrix W = A K⁻¹ Aᵀ, which says how the gaps open under the forces. It is never formed whole. */
export interface Compliance {
  /** Those columns of W. Many at once cost far less than one by one. */
  columns(indices: readonly number[]): Float64Array[];
}

/** Find f ≥ 0 such that g = gaps + W (f − forces) ≥ 0, and f · g = 0. */
export interface InequalityProblem {
  /** The gaps after the Newton step, if the forces stayed as they are. */
  readonly gaps: Float64Array;
  readonly forces: Float64Array;
  /** For each gap, the violation that may be left. */
  readonly tolerances: Float64Array;
  readonly compliance: Compliance;
}

/** Corrects a Newton step under inequalities. One algorithm serves all the inequalities of a model together. */
export interface InequalityAlgorithm {
  readonly name: string;
  /** Returns the new forces, or throws a StepFailure. */
  solve(problem: InequalityProblem): Float64Array;
}
