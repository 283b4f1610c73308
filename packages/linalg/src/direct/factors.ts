import type { FrontTree } from "../analysis/fronts.ts";
import { splitIntoSubtrees } from "../analysis/subtrees.ts";
import type { FactorReport } from "../linear-solver.ts";
import type { Kernels } from "../runtime/kernels.ts";
import type { Team } from "../runtime/team.ts";
import { ADDRESS_LIMIT, aligned, OutOfMemoryError, type Workspace } from "../runtime/workspace.ts";
import type { SparseMatrix, SparsePattern } from "../sparse-matrix.ts";
import { Scaling } from "./scaling.ts";

/** Address space in reserve for each unknown, which leaves room for solves with many right-hand sides. */
const RESERVE_PER_UNKNOWN = 2048;
const LEAST_RESERVE = 65536;

/** A matrix and its factors in the kernels' memory: diag(rows) A diag(columns) = L D U, up to permutations. */
export class Factors {
  readonly workspace: Workspace;
  readonly team: Team;
  readonly fronts: FrontTree;
  readonly pattern: SparsePattern;
  readonly scaling: Scaling;
  /** The address of the kernels' `Problem`. */
  readonly problem: number;
  /** The most memory that a factorisation without delayed pivots uses. */
  readonly bytes: number;
  /** The equations that solves skip. */
  nullEquations: number[] = [];
  tallestFront = 0;
  /** The fronts of each thread in a solve, once one has needed them. */
  lanes?: readonly Int32Array[];
  private readonly values: number;
  private readonly rowScales: number;
  private readonly columnScales: number;
  private readonly nullPairs: number;
  private readonly plannedBytes: number;
  private reserveBytes: number;

  constructor(pattern: SparsePattern, fronts: FrontTree, team: Team) {
    const size = pattern.rows;
    const entries = pattern.columnIndices.length;
    const { workspace } = team;
    const { kernels } = workspace;
    this.workspace = workspace;
    this.fronts = fronts;
    this.pattern = pattern;
    this.scaling = new Scaling(pattern);
    this.team = team;
    this.problem = storeTree(workspace, fronts, team.size);
    this.values = workspace.allocate(8 * entries);
    this.rowScales = workspace.allocate(8 * size);
    this.columnScales = workspace.allocate(8 * size);
    this.nullPairs = workspace.allocate(8 * size);
    const offsets = workspace.allocate(4 * (size + 1));
    const rows = workspace.allocate(4 * entries);
    const sources = workspace.allocate(4 * entries);
    this.plannedBytes = peakBytes(kernels, fronts, pattern.symmetric ? 1 : 2);
    this.reserveBytes = aligned(this.plannedBytes / 2 + RESERVE_PER_UNKNOWN * size + LEAST_RESERVE);
    this.bytes = workspace.end + this.plannedBytes;
    workspace.growTo(this.bytes + LEAST_RESERVE);
    const { problem, values, rowScales, columnScales } = this;
    kernels.describeMatrix(problem, pattern.symmetric, offsets, rows, sources, values, rowScales, columnScales);
    workspace.borrow(4 * size, (scratch) => {
      const stored = [workspace.store(pattern.rowOffsets), workspace.store(pattern.columnIndices)] as const;
      kernels.mapEntries(problem, size, ...stored, workspace.store(fronts.places), scratch);
    });
  }

  /** The unscaled matrix that was factored last. The view lasts until the next factorisation. */
  get matrix(): SparseMatrix {
    const { rows, columns, rowOffsets, columnIndices, symmetric } = this.pattern;
    const values = this.workspace.doubles(this.values, columnIndices.length);
    return { rows, columns, rowOffsets, columnIndices, symmetric, values };
  }

  factor(values: Float64Array): FactorReport {
    const { workspace, scaling, matrix } = this;
    const { order } = this.fronts;
    matrix.values.set(values);
    scaling.fit(matrix);
    const rowScales = workspace.doubles(this.rowScales, order.length);
    const columnScales = workspace.doubles(this.columnScales, order.length);
    for (let place = 0; place < order.length; place++) {
      rowScales[place] = scaling.rows[order[place]];
      columnScales[place] = scaling.columns[order[place]];
    }
    // Nothing bounds the room that delayed pivots take, short of trying.
    while (!this.tryFactor()) {
      if (this.bytes + this.reserveBytes === ADDRESS_LIMIT) throw new OutOfMemoryError(ADDRESS_LIMIT + 1);
      this.reserveBytes *= 4;
    }
    this.tallestFront = workspace.kernels.tallestFront(this.problem);
    return this.report();
  }

  /** Returns the bytes that are now garbage. */
  release(): number {
    this.team.stop();
    return this.workspace.release();
  }

  private tryFactor(): boolean {
    const { workspace, team } = this;
    this.reserveBytes = Math.min(this.reserveBytes, ADDRESS_LIMIT - this.bytes);
    workspace.growTo(this.bytes + this.reserveBytes);
    const fits = workspace.kernels.factor(
      this.problem,
      team.address,
      workspace.end,
      this.plannedBytes,
      this.reserveBytes,
    );
    team.check();
    return fits !== 0;
  }

  private report(): FactorReport {
    const { kernels } = this.workspace;
    const { order } = this.fronts;
    const zero = kernels.listNullPivots(this.problem, this.nullPairs);
    const pairs = this.workspace.integers(this.nullPairs, 2 * zero);
    const nullPivots: number[] = [];
    this.nullEquations = [];
    for (let pivot = 0; pivot < zero; pivot++) {
      this.nullEquations.push(order[pairs[2 * pivot]]);
      nullPivots.push(order[pairs[2 * pivot + 1]]);
    }
    nullPivots.sort((a, b) => a - b);
    if (!this.pattern.symmetric) return { nullPivots };
    const negative = kernels.countNegative(this.problem);
    return { inertia: { positive: order.length - negative - zero, negative, zero }, nullPivots };
  }
}

function storeTree(workspace: Workspace, fronts: FrontTree, threads: number): number {
  const count = fronts.parents.length;
  const subtrees = splitIntoSubtrees(fronts, threads);
  const problem = workspace.allocate(workspace.kernels.problemBytes(count));
  workspace.kernels.describeTree(
    problem,
    count,
    workspace.store(fronts.parents),
    workspace.store(fronts.ownedOffsets),
    workspace.store(fronts.borderOffsets),
    workspace.store(fronts.borders),
    workspace.store(fronts.bordersInParent),
    workspace.store(subtrees),
    subtrees.length / 2,
  );
  return problem;
}

/** The most that is alive at once when one thread takes the fronts in order. */
function peakBytes(kernels: Kernels, { parents, ownedOffsets, borderOffsets }: FrontTree, triangles: number): number {
  const ofChildren = new Float64Array(parents.length);
  let alive = 0;
  let peak = 0;
  for (let front = 0; front < parents.length; front++) {
    const owned = ownedOffsets[front + 1] - ownedOffsets[front];
    const order = owned + borderOffsets[front + 1] - borderOffsets[front];
    const contribution = aligned(kernels.frontContributionBytes(triangles, order, owned));
    alive += aligned(kernels.frontKeptBytes(triangles, order, owned)) + contribution;
    peak = Math.max(peak, alive + kernels.frontScratchBytes(order, owned));
    alive -= ofChildren[front];
    if (parents[front] >= 0) ofChildren[parents[front]] += contribution;
  }
  return aligned(peak + 64);
}
