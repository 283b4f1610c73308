import type { SparseMatrix, SparsePattern } from "./sparse-matrix.ts";

/** The unknowns of a solid in space, from which multigrid learns its rigid motions. */
export interface Layout {
  /** For each unknown, 3 · point + axis if it is a translation, or −1 if it is a multiplier. */
  readonly slots: Int32Array;
  /** x, y and z of each point. They are NaN for one that no rigid motion moves, such as a bubble. */
  readonly coordinates: Float64Array;
}

export interface PlacedPattern extends SparsePattern {
  /** Asked only by a solver that has a use for it. */
  layout?(): Layout | undefined;
  /** The `origin` of an analysis of this very pattern, which is then repeated exactly. */
  readonly origin?: unknown;
}

/** Solves square sparse systems: analyse a pattern once, factor often, solve more often. */
export interface LinearSolver {
  /**
   * `replaced` is this solver's analysis of a pattern that differs in few entries. The solver may take over its order,
   * its memory and its threads, so it is good for nothing but `dispose` afterwards.
   */
  analyse(pattern: PlacedPattern, replaced?: Factorization): Factorization;
}

/** What a factorisation found out about its matrix. */
export interface FactorReport {
  /** How many eigenvalues have each sign. Only a symmetric matrix has one. */
  readonly inertia?: { readonly positive: number; readonly negative: number; readonly zero: number };
  /**
   * Unknowns whose pivot vanished; empty for a regular matrix. Solves hold these unknowns at zero and skip their
   * equations, so a consistent singular system still gets one of its solutions.
   */
  readonly nullPivots: readonly number[];
}

export interface SolveOptions {
  /** Improve the solution by iterative refinement while that pays. Default true. */
  readonly refine?: boolean;
  /** The share of the load that an iterative method may leave as residual. Default 1e-10. */
  readonly tolerance?: number;
}

/** An analysed pattern, and the factors of the matrix last given to `factor`. */
export interface Factorization {
  /** About how many solves take as long as one factorisation. Absent if that is too quick to be worth sparing. */
  readonly priceInSolves?: number;
  /** What the analysis foresees of its memory, if it can tell. */
  readonly bytes?: number;
  /** What the analysis took over from the one that it replaced, as plain data. */
  readonly origin?: unknown;
  /** Those of all solves with the last matrix. Absent unless the method is iterative. */
  readonly iterations?: number;
  /** Factors the matrix that has the analysed pattern and these values, which are copied. */
  factor(values: Float64Array): FactorReport;
  /** Solves A X = B. `rightHandSides` holds the columns of B one after another, and so does the result. */
  solve(rightHandSides: Float64Array, options?: SolveOptions): Float64Array;
  /**
   * Solves A x = b for each row b of `rightHandSides`, and returns only the `wanted` entries of each x, one solution
   * after another. Work that cannot reach those entries is skipped, and nothing is refined.
   */
  solveSparse(rightHandSides: SparseMatrix, wanted: Int32Array): Float64Array;
  /** Gives back the memory and the threads. The object is unusable afterwards. */
  dispose(): void;
}
