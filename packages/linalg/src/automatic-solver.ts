import { checkFinite, type DirectSolverOptions, directSolver, teamSize } from "./direct/direct-solver.ts";
import { Iteration } from "./iterative/iteration.ts";
import { Unsuited } from "./iterative/multigrid.ts";
import { guessFactors, pointGraph } from "./iterative/point-graph.ts";
import type { Factorization, FactorReport, LinearSolver, SolveOptions } from "./linear-solver.ts";
import { checkLength, checkSquarePattern } from "./matrix/check.ts";
import { ADDRESS_LIMIT, OutOfMemoryError, promptCollection } from "./runtime/workspace.ts";
import type { SparseMatrix, SparsePattern } from "./sparse-matrix.ts";

export interface AutomaticSolverOptions extends DirectSolverOptions {
  /** Tries multigrid on every pattern that has a layout, and not only where it is expected to win. */
  readonly preferIterative?: boolean;
}

/** One iteration takes as long, for each 3 × 3 block, as this many flops of a factorisation. */
const FLOPS_PER_BLOCK = 600;

/** Multigrid is chosen where a factorisation takes as long as so many iterations. Contact needs more, and can recycle factors. */
const WORTHWHILE = { plain: 80, withMultipliers: 250 };

/** Fewer unknowns are always factored. */
const LEAST_ROWS = 20_000;

const ITERATIONS = { least: 200, most: 1000 };

/**
 * The direct solver or, for a large and bulky solid whose pattern comes with a layout, a Krylov method with multigrid. That
 * gives way to the direct solver for good if a matrix may be singular, is not positive, or has cost as much as its factors.
 */
export function automaticSolver({ preferIterative, ...options }: AutomaticSolverOptions = {}): LinearSolver {
  const direct = directSolver(options);
  return {
    analyse(pattern, replaced) {
      const earlier = replaced instanceof IterativeFirst ? replaced.factors : replaced;
      if (pattern.rows < LEAST_ROWS && !preferIterative) return direct.analyse(pattern, earlier);
      const layout = replaced instanceof IterativeFirst && earlier ? undefined : pattern.layout?.();
      if (!layout) return direct.analyse(pattern, earlier);
      checkSquarePattern(pattern);
      checkLength("slots", layout.slots, pattern.rows);
      const graph = pointGraph(pattern, layout);
      const [{ flops, entries }, triangles] = [guessFactors(graph), pattern.symmetric ? 1 : 2];
      const fits = 12 * triangles * entries < ADDRESS_LIMIT;
      const price = fits ? (triangles * flops) / (FLOPS_PER_BLOCK * graph.columns.length) : Infinity;
      if (!preferIterative && price < WORTHWHILE[layout.slots.includes(-1) ? "withMultipliers" : "plain"])
        return direct.analyse(pattern, earlier);
      replaced?.dispose();
      const iteration = new Iteration(pattern, layout, graph, teamSize(flops, options.threads));
      return new IterativeFirst(pattern, iteration, preferIterative ? Infinity : price, direct);
    },
  };
}

class IterativeFirst implements Factorization {
  /** Once it has given way. */
  factors?: Factorization;
  private values?: Float64Array;

  /** `price` is that of a factorisation, in iterations. */
  constructor(
    private readonly pattern: SparsePattern,
    private iteration: Iteration | undefined,
    private readonly price: number,
    private readonly direct: LinearSolver,
  ) {}

  get iterations(): number | undefined {
    return this.iteration?.iterations;
  }

  get priceInSolves(): number | undefined {
    return this.factors?.priceInSolves;
  }

  factor(values: Float64Array): FactorReport {
    if (!this.iteration) return this.fallBack().factor(values);
    checkLength("values", values, this.pattern.columnIndices.length);
    checkFinite(this.pattern, values);
    this.values = values.slice();
    try {
      this.iteration.prepare({ ...this.pattern, values });
      return { nullPivots: [] };
    } catch (error) {
      if (!(error instanceof Unsuited)) throw error;
      this.values = undefined;
      return this.fallBack(error.message).factor(values);
    }
  }

  solve(rightHandSides: Float64Array, options: SolveOptions = {}): Float64Array {
    const { iteration, price } = this;
    const size = this.pattern.rows;
    if (!iteration || iteration.iterations > price || rightHandSides.length % size !== 0)
      return this.fallBack().solve(rightHandSides, options);
    const { tolerance = 1e-10 } = options;
    const maxIterations = Math.min(ITERATIONS.most, Math.max(ITERATIONS.least, price));
    const result = rightHandSides.slice();
    try {
      for (let start = 0; start < result.length; start += size)
        iteration.solve(result.subarray(start, start + size), { tolerance, maxIterations });
      return result;
    } catch (error) {
      if (!(error instanceof Unsuited)) throw error;
      return this.fallBack(error.message).solve(rightHandSides, options);
    }
  }

  solveSparse(rightHandSides: SparseMatrix, wanted: Int32Array): Float64Array {
    return this.fallBack().solveSparse(rightHandSides, wanted);
  }

  dispose(): void {
    this.factors?.dispose();
    this.values = undefined;
    promptCollection(this.release());
  }

  /** A call of its own, so that no reference to the memory stays on the stack. */
  private release(): number {
    const bytes = this.iteration?.release() ?? 0;
    this.iteration = undefined;
    return bytes;
  }

  private fallBack(reason?: string): Factorization {
    if (this.factors) return this.factors;
    if (!this.iteration) throw new Error("This factorisation has been disposed of.");
    promptCollection(this.release());
    try {
      this.factors = this.direct.analyse(this.pattern);
    } catch (error) {
      if (reason && error instanceof OutOfMemoryError) error.message += ` Multigrid refuses the matrix: ${reason}.`;
      throw error;
    }
    if (this.values) this.factors.factor(this.values);
    this.values = undefined;
    return this.factors;
  }
}
