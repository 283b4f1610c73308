import { type Factorization, type LinearSolver, multiply, multiplyTransposed, type SparseMatrix } from "@fe/linalg";
import {
  describeFreeMotion,
  type FreeMotion,
  largestMagnitude,
  SolveError,
  type State,
  StepFailure,
  type System,
} from "@fe/model";
import { motionsAtPivots, motionsInRoundOff } from "./free-motions.ts";
import { type Scaling, scalingOf } from "./scaling.ts";
import { shiftLoosePieces } from "./shift.ts";

/** The factored tangent of a system. */
export interface Linearisation extends Scaling {
  /** Over all unknowns. */
  readonly tangent: SparseMatrix;
  /** Of the tangent on the free unknowns. */
  readonly factors: Factorization;
  /** If the tangent is singular, what it leaves free. The factors are then those of a slightly stiffer matrix. */
  readonly freeMotion?: () => FreeMotion;
  /** The increment of all unknowns that forces on all unknowns cause, with supports and links kept. */
  solve(forces: Float64Array): Float64Array;
}

/** Linearises a system as cheaply as it allows: it keeps the analysis while the pattern holds, and constant factors. */
export class Lineariser {
  factorizations = 0;
  latest?: Linearisation;
  private scaling?: Scaling;
  private analysed?: { readonly pattern: Int32Array; readonly factors: Factorization };

  constructor(
    private readonly system: System,
    private readonly solver: LinearSolver,
  ) {}

  /** Throws a SolveError if the first tangent is singular. A later one may be: a material that flows has no stiffness. */
  at(state: State): Linearisation {
    const { system, latest } = this;
    this.latest = undefined;
    const tangent = system.tangent(state);
    this.latest = tangent === latest?.tangent ? latest : this.factor(tangent);
    return this.latest;
  }

  dispose(): void {
    this.analysed?.factors.dispose();
    this.analysed = undefined;
  }

  private factor(tangent: SparseMatrix): Linearisation {
    const { model, reduction } = this.system;
    const { basis, free } = reduction;
    const matrix = this.system.project(tangent);
    if (!Number.isFinite(largestMagnitude(matrix.values))) throw new StepFailure("the tangent is not finite");
    const factors = this.analyse(matrix);
    const { nullPivots } = factors.factor(matrix.values);
    const first = this.factorizations++ === 0;
    const scaling = scalingOf(this.system, matrix, this.scaling);
    this.scaling = scaling;
    const solve = (forces: Float64Array) =>
      multiply(basis, factors.solve(multiplyTransposed(basis, forces), { refine: false }));

    const motions = motionsAtPivots(matrix, factors, nullPivots);
    if (first) motions.push(...motionsInRoundOff(factors, scaling.stiffness));
    if (motions.length === 0) return { ...scaling, tangent, factors, solve };
    const freeMotion = () =>
      describeFreeMotion(
        model,
        motions.map((motion) => multiply(basis, motion)),
      );
    if (first) throw new SolveError(freeMotion().description);

    const { nodeOf, fieldOf } = model.unknowns;
    const typical = (i: number) => scaling.weights[fieldOf[free[i]]] ** -2;
    shiftLoosePieces(
      matrix,
      nullPivots,
      scaling.stiffness.map((k, i) => (nodeOf[free[i]] < 0 ? 0 : k || typical(i))),
    );
    factors.factor(matrix.values);
    this.factorizations++;
    return { ...scaling, tangent, factors, solve, freeMotion };
  }

  private analyse(matrix: SparseMatrix): Factorization {
    if (this.analysed?.pattern !== matrix.columnIndices) {
      this.dispose();
      this.analysed = { pattern: matrix.columnIndices, factors: this.solver.analyse(matrix) };
    }
    return this.analysed.factors;
  }
}
