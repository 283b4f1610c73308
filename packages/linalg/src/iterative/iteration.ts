import type { Layout } from "../linear-solver.ts";
import type { Team } from "../runtime/team.ts";
import type { SparsePattern } from "../sparse-matrix.ts";
import { conjugateGradients, type Goal, gmres } from "./krylov.ts";
import type { PointGraph } from "./point-graph.ts";
import { Saddle } from "./saddle.ts";
import { Unsuited } from "./unsuited.ts";

/** The work of building the levels for one block of the matrix, as a direct solver would count it. */
const FLOPS_PER_BLOCK = 2e4;

/** Building the levels takes about as long as so many iterations. */
const BUILDING = 30;

/** One load may take this many times the iterations of another, with levels that are as good. */
const SPREAD = 1.5;

/**
 * The least memory that multigrid takes: the matrix as given and in blocks, the levels of any mesh, and some vectors.
 */
export function leastBytes({ rows, columnIndices }: SparsePattern, graph: PointGraph): number {
  return 12 * columnIndices.length + (112 + 60) * graph.columns.length + 120 * rows;
}

/** Multigrid and a Krylov method on the matrices of one pattern. Its methods throw Unsuited. */
export class Iteration {
  /** Since the last matrix. */
  iterations = 0;
  private readonly system: Saddle;
  /** Whether the levels were built for the last matrix. */
  private isFresh = false;
  /** The most iterations that they then took for a digit, and how many they have since taken beyond that. */
  private pace = 0;
  private wasted = 0;

  constructor(
    readonly team: Team,
    private readonly pattern: SparsePattern,
    layout: Layout,
    graph: PointGraph,
  ) {
    team.expect(FLOPS_PER_BLOCK * graph.columns.length);
    this.system = new Saddle(team, pattern, layout, graph);
  }

  /** Those of the last matrix, in a view that does not last. */
  get values(): Float64Array {
    return this.system.given.values;
  }

  prepare(values: Float64Array): void {
    this.iterations = 0;
    this.isFresh = false;
    this.orAfresh(() => this.take(values, this.wasted > BUILDING));
  }

  /** Overwrites a load with its solution. */
  solve(vector: Float64Array, goal: Goal): void {
    const iterations = this.orAfresh(() => this.iterate(vector, goal)) ?? this.iterate(vector, goal);
    const digits = Math.max(1, -Math.log10(goal.tolerance));
    this.iterations += iterations;
    if (this.isFresh) this.pace = Math.max(this.pace, iterations / digits);
    else this.wasted += Math.max(0, iterations - SPREAD * this.pace * digits);
  }

  dispose(): void {
    this.system.dispose();
  }

  private take(values: Float64Array | undefined, afresh: boolean): void {
    this.isFresh = this.system.take(values, afresh);
    if (this.isFresh) [this.pace, this.wasted] = [0, 0];
  }

  /** If old levels fail at some work, builds new ones and returns nothing. */
  private orAfresh<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Unsuited) || this.isFresh || !this.system.hasLevels) throw error;
      this.take(undefined, true);
      return undefined;
    }
  }

  private iterate(vector: Float64Array, goal: Goal): number {
    const { system } = this;
    const { workspace, places } = system;
    return workspace.borrow(8 * system.length, (load) => {
      const loads = system.view(load).fill(0);
      for (let k = 0; k < places.length; k++) loads[places[k]] = vector[k];
      const method = this.pattern.symmetric && system.multipliers === 0 ? conjugateGradients : gmres;
      const { solution, iterations } = method(system, load, goal);
      const motions = system.view(solution);
      for (let k = 0; k < places.length; k++) vector[k] = motions[places[k]];
      return iterations;
    });
  }
}
