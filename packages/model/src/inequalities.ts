import type { SparseMatrix } from "@fe/linalg";

/**
 * Conditions gap ≥ 0, force ≥ 0 and gap · force = 0, linearised around a trial state. They add no unknowns: the
 * driver has an algorithm correct each Newton step. The term itself adds their forces to the residual.
 */
export interface Inequalities {
  /** The derivative of each gap by all unknowns of the model. */
  readonly rows: SparseMatrix;
  /** Minus the derivative of the residual by each force, where that differs from `rows`, as with friction. */
  readonly effects?: SparseMatrix;
  readonly gaps: Float64Array;
  /** The present forces. The driver overwrites them after each correction. */
  readonly forces: Float64Array;
  /** The round-off below which a gap counts as zero. */
  readonly resolution: number;
  /** Makes each condition a spring: its gap, which `gaps` already includes, gains this much for each unit of force. */
  readonly softness?: number;
  /** Flags the conditions whose gap stays zero, whatever the sign of their force. */
  readonly bilateral?: Uint8Array;
  readonly algorithm: InequalityAlgorithm;
  /** Whether any other algorithm of the model will do as well. */
  readonly indifferent?: boolean;
}

/** The matrix W = rows · K⁻¹ · effectsᵀ, which says how the gaps open under the forces. It is never formed whole. */
export interface Compliance {
  /** Those columns of W. Many at once cost far less than one by one. */
  columns(indices: readonly number[]): Float64Array[];
  /** W · forces, at the price of one solve. */
  times(forces: Float64Array): Float64Array;
  /** A lower estimate of its diagonal, which costs nothing. */
  readonly local: Float64Array;
  /** Vectors g whose Σ g gᵀ is about the part of W that comes from bodies which nothing else holds. */
  readonly loose: readonly Float64Array[];
}

/** Find f such that g = gaps + W (f − forces) ≥ 0, f ≥ 0 and f · g = 0; or, where `bilateral`, g = 0. */
export interface InequalityProblem {
  /** The gaps after the Newton step, if the forces stayed as they are. */
  readonly gaps: Float64Array;
  readonly forces: Float64Array;
  readonly bilateral: Uint8Array;
  /** For each gap, the round-off. An iterative algorithm may leave more, which the next Newton iteration takes up. */
  readonly tolerances: Float64Array;
  readonly compliance: Compliance;
}

/** Corrects a Newton step under inequalities. One algorithm serves all the inequalities of a model together. */
export interface InequalityAlgorithm {
  /** It tells algorithms apart, so it includes their options. */
  readonly name: string;
  /** Whether it needs W as symmetric as K. The `effects` of the forces then wait for the next Newton iteration. */
  readonly symmetric?: boolean;
  /** Returns the new forces, or throws a StepFailure. */
  solve(problem: InequalityProblem): Float64Array;
}
