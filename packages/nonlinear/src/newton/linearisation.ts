import { type Factorization, type LinearSolver, multiply, multiplyTransposed, type SparseMatrix } from "@fe/linalg";
import { describeFreeMotion, largestMagnitude, SolveError, type State, StepFailure, type System } from "@fe/model";
import { motionsAtPivots, motionsInRoundOff } from "./free-motions.ts";
import { type Scaling, scalingOf } from "./scaling.ts";

/** The factored tangent of a system. */
export interface Linearisation extends Scaling {
  /** Over all unknowns. */
  readonly tangent: SparseMatrix;
  /** Of the tangent on the free unknowns. */
  readonly factors: Factorization;
  /** The increment of all unknowns that forces on all unknowns cause, with supports and links kept. */
  solve(forces: Float64Array): Float64Array;
}

/** Linearises a system as cheaply as it allows: it keeps the analysis while the pattern holds, and constant factors. */
export class Lineariser {
  factorizations = 0;
  private latest?: Linearisation;
  private analysed?: { readonly pattern: Int32Array; readonly factors: Factorization };

  constructor(
    private readonly system: System,
    private readonly solver: LinearSolver,
  ) {}

  /** Throws a SolveError if the first tangent is singular, and a StepFailure if a later one is. */
  at(state: State): Linearisation {
    const { system } = this;
    const tangent = system.tangent(state);
    if (tangent === this.latest?.tangent) return this.latest;
    this.latest = undefined;
    const matrix = system.project(tangent);
    if (!Number.isFinite(largestMagnitude(matrix.values))) throw new StepFailure("the tangent is not finite");
    const factors = this.analyse(matrix);
    const { nullPivots } = factors.factor(matrix.values);
    const first = this.factorizations++ === 0;
    const scaling = scalingOf(system, matrix);
    const { basis } = system.reduction;

    const motions = motionsAtPivots(matrix, factors, nullPivots);
    if (first) motions.push(...motionsInRoundOff(factors, scaling.stiffness));
    if (motions.length > 0) {
      const cause = describeFreeMotion(
        system.model,
        motions.map((motion) => multiply(basis, motion)),
      );
      throw first ? new SolveError(cause) : new StepFailure(cause);
    }
    const solve = (forces: Float64Array) =>
      multiply(basis, factors.solve(multiplyTransposed(basis, forces), { refine: false }));
    this.latest = { ...scaling, tangent, factors, solve };
    return this.latest;
  }

  dispose(): void {
    this.analysed?.factors.dispose();
    this.analysed = undefined;
  }

  private analyse(matrix: SparseMatrix): Factorization {
    if (this.analysed?.pattern !== matrix.columnIndices) {
      this.dispose();
      this.analysed = { pattern: matrix.columnIndices, factors: this.solver.analyse(matrix) };
    }
    return this.analysed.factors;
  }
}
