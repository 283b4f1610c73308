import { directSolver } from "../direct/direct-solver.ts";
import type { Factorization, FactorReport, LinearSolver } from "../linear-solver.ts";
import { combinedValues, onOnePattern } from "../matrix/combine.ts";
import { promptCollection, Workspace } from "../runtime/workspace.ts";
import type { SparseMatrix } from "../sparse-matrix.ts";

export interface Eigenpair {
  readonly value: number;
  readonly vector: Float64Array;
}

export interface EigenOptions {
  /** It must factor, and report the inertia. `directSolver()` by default. */
  readonly solver?: LinearSolver;
  /** Hears of each factorisation, and of each block of solves. */
  onWork?(kind: "factorization" | "iteration"): void;
}

/** No eigenpairs were found. `unknown` is one that none of the matrices holds, if that is the cause. */
export class EigenError extends Error {
  override name = "EigenError";

  constructor(
    message: string,
    readonly unknown?: number,
  ) {
    super(message);
  }
}

/** A polynomial Σ sᵏ Aₖ of symmetric matrices, and its factors at one s after another. */
export class Pencil {
  readonly size: number;
  /** For the vectors of its Krylov spaces. */
  readonly workspace = Workspace.acquire(false);
  private readonly terms: readonly SparseMatrix[];
  private readonly factors: Factorization;
  private columns = new Float64Array();
  private latest?: { readonly at: number; readonly report: FactorReport };

  constructor(
    matrices: readonly SparseMatrix[],
    private readonly options: EigenOptions,
  ) {
    if (!matrices.every(({ symmetric }) => symmetric))
      throw new RangeError("The matrices must be stored as symmetric.");
    this.terms = onOnePattern(matrices);
    const { values: _, ...pattern } = this.terms[0];
    this.size = pattern.rows;
    this.factors = (options.solver ?? directSolver()).analyse(pattern);
  }

  /** About how many solves take as long as a factorisation, if that is dear. */
  get price(): number {
    return this.factors.priceInSolves ?? 0;
  }

  factor(at: number): FactorReport {
    if (this.latest?.at === at) return this.latest.report;
    const weights = this.terms.map((_, power) => at ** power);
    const values = at === 0 ? this.terms[0].values : combinedValues(this.terms, weights);
    this.latest = { at, report: this.factors.factor(values) };
    this.options.onWork?.("factorization");
    return this.latest.report;
  }

  /** How many negative eigenvalues the matrix has at some s. */
  negatives(at: number): number {
    const { inertia } = this.factor(at);
    if (!inertia) throw new RangeError("The solver does not report the inertia.");
    return inertia.negative;
  }

  solve(at: number, loads: readonly Float64Array[]): Float64Array[] {
    const { size } = this;
    if (this.columns.length !== size * loads.length) this.columns = new Float64Array(size * loads.length);
    const { columns } = this;
    for (const [k, load] of loads.entries()) columns.set(load, k * size);
    this.factor(at);
    const solutions = this.factors.solve(columns, { refine: false });
    this.options.onWork?.("iteration");
    return loads.map((_, k) => solutions.subarray(k * size, (k + 1) * size));
  }

  dispose(): void {
    this.factors.dispose();
    promptCollection(this.workspace.release());
  }
}

/** Runs some work on a pencil, and disposes of that. */
export function onPencil<T>(matrices: readonly SparseMatrix[], options: EigenOptions, work: (pencil: Pencil) => T): T {
  const pencil = new Pencil(matrices, options);
  try {
    return work(pencil);
  } finally {
    pencil.dispose();
  }
}

export function requireCount(count: number): void {
  if (!(Number.isInteger(count) && count > 0)) throw new RangeError(`${count} eigenpairs cannot be asked for.`);
}
