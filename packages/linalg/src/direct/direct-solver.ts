import { chooseOrder, type Ordering, type Precedent } from "../analysis/choose-order.ts";
import { planFronts } from "../analysis/fronts.ts";
import type { Factorization, FactorReport, LinearSolver, PlacedPattern, SolveOptions } from "../linear-solver.ts";
import { checkLength, checkPattern, checkSquarePattern } from "../matrix/check.ts";
import { FLOPS_BEFORE_WORKERS, Team } from "../runtime/team.ts";
import { ADDRESS_LIMIT, promptCollection, requireMemory, Workspace } from "../runtime/workspace.ts";
import type { SparseMatrix, SparsePattern } from "../sparse-matrix.ts";
import { threadCount } from "../threads.ts";
import { Factors } from "./factors.ts";
import { refine } from "./refine.ts";
import { solveInPlace } from "./solve-dense.ts";
import { solveSparse } from "./solve-sparse.ts";

export interface DirectSolverOptions {
  /** The most threads to use, the caller's included. Default: the processors, up to 8. Small work uses one. */
  readonly threads?: number;
  /** Default "auto": minimum degree where that is cheap enough, and otherwise the better of both methods. */
  readonly ordering?: Ordering;
}

/** What the analysis foresees. Pivots that must be delayed add to each figure. */
export interface FactorCost {
  /** The entries of L, with its diagonal, without the zeros that are stored for speed. U has as many. */
  readonly entries: number;
  /** The additions and multiplications of one factorisation. */
  readonly flops: number;
  /** The peak memory of one factorisation, with the solver's copy of the matrix. */
  readonly bytes: number;
}

export interface DirectFactorization extends Factorization {
  readonly cost: FactorCost;
}

export interface DirectSolver extends LinearSolver {
  /** The pattern's arrays are kept, not copied, and must not change afterwards. */
  analyse(pattern: PlacedPattern, replaced?: Factorization): DirectFactorization;
}

/** Smaller factorisations gain nothing from threads, however often they are repeated. */
const FLOPS_PER_THREAD = 2e7;
const FLOPS_WORTH_SPARING = 5e8;

/** Dissection seldom leaves less than these shares of what minimum degree would take. */
const DISSECTED = { flops: 0.2, entries: 0.6 };

/**
 * A multifrontal solver: L D Lᵀ for symmetric patterns, definite or not, and L D U for the others. Singular matrices
 * are reported, not refused. Malformed input and values that are not finite throw a RangeError, and factors that do
 * not fit an `OutOfMemoryError`.
 */
export function directSolver({ threads, ordering = "auto" }: DirectSolverOptions = {}): DirectSolver {
  if (threads !== undefined) threadCount(threads);
  if (typeof ordering !== "function" && !["auto", "amd", "nested-dissection"].includes(ordering)) {
    throw new RangeError(`ordering must be "auto", "amd", "nested-dissection" or a function, not "${ordering}".`);
  }
  return {
    analyse(pattern, replaced) {
      checkSquarePattern(pattern);
      const earlier = replaced instanceof MultifrontalFactorization ? replaced : undefined;
      const origin = earlier?.precedent ?? (pattern.origin as Precedent | undefined);
      const triangles = pattern.symmetric ? 1 : 2;
      let team: Team | undefined;
      // Workers take as long to start, and fresh memory to be mapped, as the rest of the analysis.
      const enlist = (flops: number, entries: number) => {
        requireMemory(8 * triangles * entries);
        const size = teamSize(triangles * flops, threads);
        team ??= earlier?.handOver(size) ?? new Team(Workspace.acquire(size > 1), size);
        team.foresee(triangles * flops);
        team.prepare(8 * triangles * entries);
        return team;
      };
      const { graph, tree, bestFlops } = chooseOrder(pattern, ordering, origin, (rough) => {
        const [flops, entries] = [DISSECTED.flops * rough.flops, DISSECTED.entries * rough.factorEntries];
        if (flops > FLOPS_BEFORE_WORKERS && 8 * triangles * rough.factorEntries < ADDRESS_LIMIT) enlist(flops, entries);
      });
      const flops = triangles * tree.flops;
      const { rows, columns, rowOffsets, columnIndices, symmetric } = pattern;
      const withoutValues = { rows, columns, rowOffsets, columnIndices, symmetric };
      const enlisted = enlist(tree.flops, tree.factorEntries);
      const factors = new Factors(withoutValues, planFronts(graph, tree), enlisted);
      const cost = { entries: tree.factorEntries, flops, bytes: factors.bytes };
      return new MultifrontalFactorization(factors, cost, { places: factors.fronts.places, bestFlops }, origin);
    },
  };
}

export function teamSize(flops: number, threads: number | undefined): number {
  const useful = Math.floor(flops / FLOPS_PER_THREAD);
  return useful < 2 ? 1 : Math.min(useful, threadCount(threads));
}

class MultifrontalFactorization implements DirectFactorization {
  readonly cost: FactorCost;
  readonly bytes: number;
  readonly priceInSolves?: number;
  private factors: Factors | undefined;
  private isFactored = false;

  constructor(
    factors: Factors,
    cost: FactorCost,
    readonly precedent: Precedent,
    readonly origin?: Precedent,
  ) {
    this.factors = factors;
    this.cost = cost;
    this.bytes = cost.bytes;
    const stored = factors.pattern.columnIndices.length;
    // Nanoseconds on two threads, with the passes over the matrix that callers make for each.
    if (cost.flops > FLOPS_WORTH_SPARING)
      this.priceInSolves = (cost.flops / 22 + 120 * stored) / (1.7 * cost.entries + 4 * stored);
  }

  factor(values: Float64Array): FactorReport {
    const factors = this.alive();
    this.isFactored = false;
    checkLength("values", values, factors.pattern.columnIndices.length);
    checkFinite(factors.pattern, values);
    factors.team.expect(this.cost.flops);
    const report = factors.factor(values);
    this.isFactored = true;
    return report;
  }

  solve(rightHandSides: Float64Array, options?: SolveOptions): Float64Array {
    const factors = this.factored();
    const size = factors.pattern.rows;
    if (rightHandSides.length > 0 && rightHandSides.length % size !== 0) {
      throw new RangeError(`${rightHandSides.length} values are not whole right-hand sides of ${size} entries.`);
    }
    const result = new Float64Array(rightHandSides);
    const solutions = splitColumns(result, size);
    solveInPlace(factors, solutions);
    if (options?.refine ?? true) refine(factors, splitColumns(rightHandSides, size), solutions);
    return result;
  }

  solveSparse(rightHandSides: SparseMatrix, wanted: Int32Array): Float64Array {
    const factors = this.factored();
    const size = factors.pattern.rows;
    checkPattern(rightHandSides);
    checkLength("values", rightHandSides.values, rightHandSides.columnIndices.length);
    if (rightHandSides.columns !== size || rightHandSides.symmetric) {
      throw new RangeError(`The right-hand sides must be the rows of an unsymmetric matrix with ${size} columns.`);
    }
    const stray = wanted.find((unknown) => unknown < 0 || unknown >= size);
    if (stray !== undefined) throw new RangeError(`Unknown ${stray} is wanted, but there are only ${size}.`);
    return solveSparse(factors, rightHandSides, wanted);
  }

  dispose(): void {
    promptCollection(this.release());
  }

  /** Gives up the factors. Returns their team, with its memory cleared, if it has this size. */
  handOver(size: number): Team | undefined {
    const team = this.factors?.team.size === size ? this.factors.team : undefined;
    if (team) this.factors = undefined;
    else this.dispose();
    team?.clearWorkspace();
    return team;
  }

  /** A call of its own, so that no reference to the memory stays on the stack. */
  private release(): number {
    const bytes = this.factors?.release() ?? 0;
    this.factors = undefined;
    return bytes;
  }

  private alive(): Factors {
    if (!this.factors) throw new Error("This factorisation has been disposed of.");
    return this.factors;
  }

  private factored(): Factors {
    const factors = this.alive();
    if (!this.isFactored) throw new Error("There are no factors to solve with: call factor first.");
    return factors;
  }
}

export function checkFinite({ rowOffsets, columnIndices }: SparsePattern, values: Float64Array): void {
  let sum = 0;
  for (let entry = 0, end = values.length; entry < end; entry++) sum += values[entry];
  for (let entry = 0; !Number.isFinite(sum) && entry < values.length; entry++) {
    if (Number.isFinite(values[entry])) continue;
    const row = rowOffsets.findLastIndex((offset) => offset <= entry);
    throw new RangeError(`Entry (${row}, ${columnIndices[entry]}) of the matrix is ${values[entry]}.`);
  }
}

function splitColumns(columns: Float64Array, size: number): Float64Array[] {
  const views: Float64Array[] = [];
  for (let start = 0; start < columns.length; start += size) views.push(columns.subarray(start, start + size));
  return views;
}
