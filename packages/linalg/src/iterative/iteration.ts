import type { Layout } from "../linear-solver.ts";
import { Team } from "../runtime/team.ts";
import { Workspace } from "../runtime/workspace.ts";
import type { SparseMatrix, SparsePattern } from "../sparse-matrix.ts";
import { conjugateGradients, type Goal, gmres } from "./krylov.ts";
import type { PointGraph } from "./point-graph.ts";
import { Saddle } from "./saddle.ts";

/** The work of building the levels for one block of the matrix, as a direct solver would count it. */
const FLOPS_PER_BLOCK = 2e4;

/** Multigrid and a Krylov method on the matrices of one pattern. Its methods throw Unsuited. */
export class Iteration {
  /** Since the last matrix. */
  iterations = 0;
  private readonly team: Team;
  private system?: Saddle;

  constructor(
    private readonly pattern: SparsePattern,
    private readonly layout: Layout,
    private readonly graph: PointGraph,
    threads: number,
  ) {
    this.team = new Team(Workspace.acquire(threads > 1), threads);
    this.team.expect(FLOPS_PER_BLOCK * graph.columns.length);
  }

  prepare(matrix: SparseMatrix): void {
    this.system?.dispose();
    this.system = undefined;
    this.team.clearWorkspace();
    this.system = new Saddle(this.team, matrix, this.layout, this.graph);
    this.iterations = 0;
  }

  /** Overwrites a load with its solution. */
  solve(vector: Float64Array, goal: Goal): void {
    const { system } = this;
    if (!system) throw new Error("There is no matrix to solve with: call factor first.");
    const { workspace, places } = system;
    const { end } = workspace;
    try {
      const load = workspace.allocate(8 * system.length);
      const loads = system.view(load).fill(0);
      for (let k = 0; k < places.length; k++) loads[places[k]] = vector[k];
      const method = this.pattern.symmetric && system.multipliers === 0 ? conjugateGradients : gmres;
      const { solution, iterations } = method(system, load, goal);
      const motions = system.view(solution);
      for (let k = 0; k < places.length; k++) vector[k] = motions[places[k]];
      this.iterations += iterations;
    } finally {
      workspace.end = end;
    }
  }

  /** Returns the bytes that are now garbage. */
  release(): number {
    this.system?.dispose();
    this.team.stop();
    return this.team.workspace.release();
  }
}
