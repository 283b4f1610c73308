import { checkFinite, type DirectSolverOptions, directSolver, teamSize } from "./direct/direct-solver.ts";
import { Iteration, leastBytes } from "./iterative/iteration.ts";
import { guessFactors, pointGraph } from "./iterative/point-graph.ts";
import { Unsuited } from "./iterative/unsuited.ts";
import type { Factorization, FactorReport, LinearSolver, SolveOptions } from "./linear-solver.ts";
import { checkLength, checkSquarePattern } from "./matrix/check.ts";
import { Team } from "./runtime/team.ts";
import { ADDRESS_LIMIT, OutOfMemoryError, promptCollection, requireMemory, Workspace } from "./runtime/workspace.ts";
import type { SparseMatrix, SparsePattern } from "./sparse-matrix.ts";

export interface AutomaticSolverOptions extends DirectSolverOptions {
  /** Tries multigrid on every pattern that has a layout, and not only where it is expected to win. */
  readonly preferIterative?: boolean;
}

/** One iteration takes as long, for each 3 × 3 block, as this many flops of a factorisation. */
const FLOPS_PER_BLOCK = 600;

/**
 * Multigrid is chosen where a factorisation takes as long as so many iterations. Contact has many tangents, which share
 * the levels.
 */
const WORTHWHILE = { plain: 80, withMultipliers: 40 };

/** Fewer unknowns are always factored. */
const LEAST_ROWS = 8000;

const ITERATIONS = { least: 200, most: 1000 };

/**
 * The direct solver or, for a large and bulky solid whose pattern comes with a layout, a Krylov method with multigrid.
 * That gives way to the direct solver for good if a matrix may be singular, is not positive, or has cost as much as its
 * factors.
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
      requireMemory(leastBytes(pattern, graph));
      const size = teamSize(flops, options.threads);
      const kept = replaced instanceof IterativeFirst ? replaced.handOver(size) : undefined;
      replaced?.dispose();
      const iteration = new Iteration(kept ?? new Team(Workspace.acquire(size > 1), size), pattern, layout, graph);
      return new IterativeFirst(pattern, iteration, preferIterative ? Infinity : price, direct);
    },
  };
}

class IterativeFirst implements Factorization {
  /** Once it has given way. */
  factors?: Factorization;
  private hasMatrix = false;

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

  get bytes(): number | undefined {
    return this.factors?.bytes ?? this.iteration?.team.workspace.memory.buffer.byteLength;
  }

  get priceInSolves(): number | undefined {
    return this.factors?.priceInSolves;
  }

  factor(values: Float64Array): FactorReport {
    if (!this.iteration) return this.fallBack().factor(values);
    checkLength("values", values, this.pattern.columnIndices.length);
    checkFinite(this.pattern, values);
    this.hasMatrix = false;
    try {
      this.iteration.prepare(values);
      this.hasMatrix = true;
      return { nullPivots: [] };
    } catch (error) {
      if (!(error instanceof Unsuited)) throw error;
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
    promptCollection(this.release());
  }

  /** Gives up the levels. Returns their team, with its memory cleared, if it has this size. */
  handOver(size: number): Team | undefined {
    const { iteration } = this;
    if (iteration?.team.size !== size) return undefined;
    iteration.dispose();
    iteration.team.clearWorkspace();
    this.iteration = undefined;
    return iteration.team;
  }

  /**
   * A call of its own, so that no reference to the memory stays on the stack. Returns the bytes that are now garbage.
   */
  private release(): number {
    const { iteration } = this;
    this.iteration = undefined;
    iteration?.dispose();
    iteration?.team.stop();
    return iteration?.team.workspace.release() ?? 0;
  }

  private fallBack(reason?: string): Factorization {
    if (this.factors) return this.factors;
    if (!this.iteration) throw new Error("This factorisation has been disposed of.");
    const values = this.hasMatrix ? this.iteration.values.slice() : undefined;
    promptCollection(this.release());
    try {
      this.factors = this.direct.analyse(this.pattern);
    } catch (error) {
      if (reason && error instanceof OutOfMemoryError) error.message += ` Multigrid refuses the matrix: ${reason}.`;
      throw error;
    }
    if (values) this.factors.factor(values);
    return this.factors;
  }
}
