import { type Factorization, type LinearSolver, multiply, multiplyTransposed, type SparseMatrix } from "@fe/linalg";
import { describeFreeMotion, largestMagnitude, SolveError, type State, StepFailure, type System } from "@fe/model";
import { motionsAtPivots, motionsInRoundOff } from "./free-motions.ts";
import { type Scaling, scalingOf } from "./scaling.ts";
import { shiftLoosePieces, shiftModes } from "./shift.ts";

/** The factored tangent of a system. */
export interface Linearisation extends Scaling {
  /** Over all unknowns. */
  readonly tangent: SparseMatrix;
  /** Of the tangent on the free unknowns. */
  readonly factors: Factorization;
  /** If the tangent is singular, motions that it leaves free. The factors are then those of a slightly stiffer matrix. */
  readonly freeMotions?: readonly Float64Array[];
  /** The same on the free unknowns, scaled so that Σ m mᵀ is their share of the inverse. */
  looseModes(): Float64Array[];
  /** The increment of all unknowns that forces on all unknowns cause, with supports and links kept. */
  solve(forces: Float64Array): Float64Array;
}

/** The free motions of a singular tangent, and a free unknown that each moves. */
interface Looseness {
  readonly motions: readonly Float64Array[];
  readonly unknowns: readonly number[];
}

const MOST_FIRMNESS = 1e4;

/** Linearises a system as cheaply as it allows: it keeps the analysis while the pattern holds, and constant factors. */
export class Lineariser {
  factorizations = 0;
  latest?: Linearisation;
  /** Whether any tangent so far has been singular. */
  wasLoose = false;
  private scaling?: Scaling;
  private firmness = 1;
  private lasting?: Looseness;
  private analysed?: { readonly pattern: Int32Array; readonly factors: Factorization };

  constructor(
    private readonly system: System,
    private readonly solver: LinearSolver,
  ) {}

  /**
   * Throws a SolveError if the first tangent leaves something free that no contact can come to hold. A later one may be
   * singular: a material that flows has no stiffness.
   */
  at(state: State): Linearisation {
    const { system, latest } = this;
    this.latest = undefined;
    const tangent = system.tangent(state);
    this.latest = tangent === latest?.tangent ? latest : this.factor(tangent);
    return this.latest;
  }

  /** Holds loose pieces more firmly from the next linearisation on. */
  stiffen(): void {
    if (this.firmness >= MOST_FIRMNESS) return;
    this.firmness *= 100;
    this.latest = undefined;
  }

  relax(): void {
    if (this.firmness > 1) this.latest = undefined;
    this.firmness = 1;
  }

  dispose(): void {
    this.analysed?.factors.dispose();
    this.analysed = undefined;
  }

  private factor(tangent: SparseMatrix): Linearisation {
    const { system } = this;
    const { basis, free } = system.reduction;
    const { isMotion, fieldOf } = system.model.unknowns;
    const matrix = system.project(tangent);
    if (!allFinite(matrix.values)) throw new StepFailure("the tangent is not finite");
    const factors = this.analyse(matrix);
    const scaling = scalingOf(system, matrix, this.scaling);
    const first = !this.scaling;
    this.scaling = scaling;

    const looseness = this.lasting ?? this.examine(matrix, factors, scaling, first);
    let shift: Float64Array | undefined;
    if (looseness) {
      this.wasLoose = true;
      const typical = (i: number) => scaling.weights[fieldOf[free[i]]] ** -2;
      shift = shiftLoosePieces(
        matrix,
        looseness.unknowns,
        scaling.stiffness.map((k, i) => (isMotion(free[i]) ? this.firmness * (k || typical(i)) : 0)),
      );
      factors.factor(matrix.values);
      this.factorizations++;
    }
    const looseModes = () =>
      looseness && shift
        ? shiftModes(
            looseness.motions.map((motion) => Float64Array.from(free, (unknown) => motion[unknown])),
            shift,
          )
        : [];
    const solve = (forces: Float64Array) =>
      multiply(basis, factors.solve(multiplyTransposed(basis, forces), { refine: false }));
    return { ...scaling, tangent, factors, solve, freeMotions: looseness?.motions, looseModes };
  }

  /** Factors a matrix, and returns what it leaves free. A multiplier that only repeats others frees nothing. */
  private examine(
    matrix: SparseMatrix,
    factors: Factorization,
    { stiffness }: Scaling,
    first: boolean,
  ): Looseness | undefined {
    const { model, reduction, holdable, inequalities } = this.system;
    const pivots = factors.factor(matrix.values).nullPivots.filter((i) => model.unknowns.isMotion(reduction.free[i]));
    this.factorizations++;
    const hidden = first ? motionsInRoundOff(factors, stiffness) : [];
    const motions = [...motionsAtPivots(matrix, factors, pivots), ...hidden].map((motion) =>
      multiply(reduction.basis, motion),
    );
    if (motions.length === 0) return undefined;
    const looseness = {
      motions,
      unknowns: [...pivots, ...hidden.map((motion) => motion.findIndex((value) => Math.abs(value) === 1))],
    };
    if (!first) return looseness;

    const unheld = motions.filter(
      (motion) => largestMagnitude(motion.filter((_, i) => holdable[i])) <= 1e-6 * largestMagnitude(motion),
    );
    if (unheld.length > 0) throw new SolveError(describeFreeMotion(model, unheld).description);
    // Inequalities never enter the tangent, so what only they hold stays loose in it.
    if (inequalities().length > 0) this.lasting = looseness;
    return looseness;
  }

  private analyse(matrix: SparseMatrix): Factorization {
    if (this.analysed?.pattern !== matrix.columnIndices) {
      const factors = this.solver.analyse(matrix, this.analysed?.factors);
      this.dispose();
      this.analysed = { pattern: matrix.columnIndices, factors };
    }
    return this.analysed.factors;
  }
}

function allFinite(values: Float64Array): boolean {
  for (let k = 0; k < values.length; k++) if (!Number.isFinite(values[k])) return false;
  return true;
}
