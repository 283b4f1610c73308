import { type Factorization, type LinearSolver, multiply, multiplyTransposed, type SparseMatrix } from "@fe/linalg";
import { extent } from "@fe/mesh";
import { SolveError, type State } from "@fe/model";
import { describeFreeMotion, largestMagnitude, type Saved, type System } from "@fe/model/internal";
import { motionsAtPivots, motionsInRoundOff } from "./free-motions.ts";
import { layoutOf } from "./layout.ts";
import { Recycler } from "./recycling.ts";
import { type Scaling, scalerOf } from "./scaling.ts";
import { shiftLoosePieces, shiftModes } from "./shift.ts";

/** The factored tangent of a system. */
export interface Linearisation extends Scaling {
  /** Over all unknowns. */
  readonly tangent: SparseMatrix;
  /** Of the tangent on the free unknowns or, without inequalities, perhaps of an earlier one. */
  readonly factors: Factorization;
  /**
   * If the tangent is singular, motions that it leaves free. The factors are then those of a slightly stiffer matrix.
   */
  readonly freeMotions?: readonly Float64Array[];
  /** The same on the free unknowns, scaled so that Σ m mᵀ is their share of the inverse. */
  looseModes(): Float64Array[];
  /**
   * The increment of all unknowns that forces on all unknowns cause, with supports and links kept. An iterative method
   * may leave the share `accuracy` of them. May throw StaleFactors.
   */
  solve(forces: Float64Array, accuracy: number): Float64Array;
}

/** The free motions of a singular tangent, and a free unknown that each moves. */
export interface Looseness {
  readonly motions: readonly Float64Array[];
  readonly unknowns: readonly number[];
}

const MOST_FIRMNESS = 1e4;

/** Mild terms are kept while nothing has moved by this share of the model's size. */
const NEAR = 3e-3;

/** Linearises a system as cheaply as it allows: it keeps the analysis while the pattern holds, and constant factors. */
export class Lineariser {
  factorizations = 0;
  latest?: Linearisation;
  /** Whether any tangent so far has been singular. */
  wasLoose = false;
  private scale;
  private weights?: Float64Array;
  private firmness = 1;
  private recycling?: { readonly recycler: Recycler; readonly source: Linearisation };
  private mildAt?: Float64Array;
  private lasting?: Looseness;
  private analysed?: { readonly pattern: Int32Array; readonly factors: Factorization };

  constructor(
    private readonly system: System,
    private readonly solver: LinearSolver,
    /** Whether old factors may serve new tangents. */
    private readonly recycles: boolean,
  ) {
    this.scale = scalerOf(system);
  }

  /**
   * Throws a SolveError if the first tangent leaves something free that no contact can come to hold. A later one may be
   * singular: a material that flows has no stiffness. Large models spare work by the `reason` for a new tangent:
   * a new step, slow progress, or contact that has changed.
   */
  at(state: State, reason: "step" | "progress" | "contact" = "step"): Linearisation {
    const { system, latest } = this;
    this.latest = undefined;
    const keepMild =
      reason === "contact" && this.recycles && this.isCostly && !latest?.freeMotions && this.isNear(state);
    if (!keepMild) this.mildAt = state.values;
    const tangent = system.tangent(state, keepMild);
    const recycle = () => (reason !== "step" || this.recycling?.recycler.isCheap ? this.recycle(tangent) : undefined);
    this.latest = tangent === latest?.tangent ? latest : (recycle() ?? this.factor(tangent));
    return this.latest;
  }

  /** Whether the model is so large that factorisations are worth sparing. */
  get isCostly(): boolean {
    const factors = this.analysed?.factors;
    return !!factors?.priceInSolves || factors?.iterations !== undefined;
  }

  /** Factors the latest tangent after all. */
  renew(): Linearisation {
    const { latest } = this;
    if (!latest) throw new Error("There is no tangent to factor.");
    this.latest = undefined;
    this.latest = this.factor(latest.tangent);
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

  /**
   * A tangent that is constant comes back by itself, and one that was held more firmly is dropped at the next step. The
   * pattern and the order are kept because round-off depends on them, and whether a hard step is cut may depend on
   * round-off.
   */
  save(withTangent: boolean) {
    const { factorizations, wasLoose, lasting, weights, latest, analysed, system } = this;
    const { pattern, mostEntries } = system.room;
    if (!(withTangent && analysed && pattern) || system.isLinear())
      return { factorizations, wasLoose, lasting, weights };
    const isKept = this.firmness === 1 && latest?.tangent.columnIndices === pattern.columnIndices;
    const values = isKept ? latest?.tangent.values.slice() : undefined;
    const tangent = { pattern, mostEntries, values, origin: analysed.factors.origin };
    return { factorizations, wasLoose, lasting, weights, tangent };
  }

  restore({ factorizations, wasLoose, lasting, weights, tangent }: Saved<Lineariser>): void {
    const { system } = this;
    [this.factorizations, this.wasLoose, this.lasting, this.weights] = [factorizations, wasLoose, lasting, weights];
    this.scale = scalerOf(system, weights);
    if (!tangent) return;
    const { pattern, mostEntries, values, origin } = tangent;
    Object.assign(system.room, { pattern, mostEntries });
    const matrix = { ...pattern, values: values ?? new Float64Array(pattern.columnIndices.length) };
    this.analyse(system.project(matrix), origin);
    this.latest = values && this.factor(matrix);
  }

  dispose(): void {
    this.analysed?.factors.dispose();
    this.analysed = undefined;
  }

  private isNear({ values }: State): boolean {
    const { mesh, unknowns } = this.system.model;
    const [mildAt, most] = [this.mildAt, NEAR * extent(mesh)];
    for (let i = 0; mildAt && i < values.length; i++)
      if (!(Math.abs(values[i] - mildAt[i]) < most) && unknowns.isMotion(i)) return false;
    return !!mildAt;
  }

  private recycle(tangent: SparseMatrix): Linearisation | undefined {
    if (!this.recycling?.recycler.pays || this.system.inequalities().length > 0) return undefined;
    const { basis } = this.system.reduction;
    const { recycler, source } = this.recycling;
    const solve = recycler.solverOf((motion) => multiplyTransposed(basis, multiply(tangent, multiply(basis, motion))));
    return {
      ...source,
      tangent,
      solve: (forces, accuracy) => multiply(basis, solve(multiplyTransposed(basis, forces), accuracy)),
    };
  }

  private factor(tangent: SparseMatrix): Linearisation {
    const { system } = this;
    this.recycling = undefined;
    const { basis, free } = system.reduction;
    const { isMotion, fieldOf } = system.model.unknowns;
    const matrix = system.project(tangent);
    const scaling = this.scale(matrix);
    const factors = this.analyse(matrix);
    this.weights = scaling.weights;
    const first = this.factorizations === 0;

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
    const invert = (forces: Float64Array, tolerance?: number) => factors.solve(forces, { refine: false, tolerance });
    const solve = (forces: Float64Array, accuracy: number) =>
      multiply(basis, invert(multiplyTransposed(basis, forces), accuracy));
    const source = { ...scaling, tangent, factors, solve, freeMotions: looseness?.motions, looseModes };
    if (this.recycles && factors.priceInSolves && !looseness) {
      const weights = Float64Array.from(free, (unknown) => scaling.weights[fieldOf[unknown]] || 1);
      this.recycling = { recycler: new Recycler(invert, factors.priceInSolves, weights), source };
    }
    return source;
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
    const hidden = first && factors.iterations === undefined ? motionsInRoundOff(factors, stiffness) : [];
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

  private analyse(matrix: SparseMatrix, origin?: unknown): Factorization {
    if (this.analysed?.pattern !== matrix.columnIndices) {
      const factors = this.solver.analyse(
        { ...matrix, origin, layout: () => layoutOf(this.system) },
        this.analysed?.factors,
      );
      this.dispose();
      this.analysed = { pattern: matrix.columnIndices, factors };
    }
    return this.analysed.factors;
  }
}
