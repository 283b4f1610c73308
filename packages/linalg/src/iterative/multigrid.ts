import { directSolver } from "../direct/direct-solver.ts";
import type { Factorization } from "../linear-solver.ts";
import { fromTriplets } from "../matrix/triplets.ts";
import type { Team } from "../runtime/team.ts";
import { aggregate, tentative } from "./aggregate.ts";
import type { Blocks } from "./blocks.ts";

/** The matrix does not suit the iterative solver. */
export class Unsuited extends Error {}

/** A level of so few points is factored. */
const COARSEST = 400;

/** The smoother damps the eigenvalues from this share of the largest on. */
const SMOOTHED = 0.12;

const POWER_STEPS = 10;
/** So few steps fall short of the largest eigenvalue by up to this factor. */
const SHORTFALL = 1.15;

/** A coarse motion that is this much softer than a fine unknown may have no stiffness at all. */
const SOFTEST = 1e-11;

/** The addresses of vectors in singles. */
type Vectors = Record<"load" | "solution" | "spare" | "step", number>;

interface Level extends Vectors {
  readonly matrix: Blocks;
  readonly inverses: number;
  /** The largest eigenvalue of D⁻¹ A, or a little more. */
  readonly largest: number;
  readonly prolongation: Blocks;
  readonly restriction: Blocks;
}

/** A V-cycle of smoothed aggregation, with Chebyshev's polynomial of the second degree as smoother. */
export class Multigrid {
  private readonly team: Team;
  private readonly levels: Level[] = [];
  private readonly bottom: Vectors & { readonly points: number; readonly doubles: number };
  private readonly factors: Factorization;

  /** `groups` are the aggregates of the finest level, and `stiffness` is that of a typical unknown. Throws Unsuited. */
  constructor(fine: Blocks, fineModes: Float64Array, fineGroups: ReturnType<typeof aggregate>, stiffness: number) {
    const { team } = fine;
    const { workspace } = team;
    this.team = team;
    let [matrix, modes] = [fine, fineModes];
    do {
      const groups = matrix === fine ? fineGroups : aggregate(matrix, 2, modes);
      if (groups.count === 0 || 2 * groups.count > 0.8 * matrix.rows) throw new Unsuited("it does not coarsen");
      const vectors = this.vectorsOf(matrix.round());
      const inverses = workspace.allocate(36 * matrix.rows + 4);
      if (!workspace.kernels.invertDiagonal(matrix.address, inverses)) throw new Unsuited("it is not positive");
      const largest = SHORTFALL * this.largestEigenvalue(matrix, inverses, vectors);
      const rigid = tentative(matrix, groups, modes);
      const prolongation = matrix.times(rigid.prolongation);
      const omega = (4 / 3 / largest) * SHORTFALL;
      workspace.kernels.smoothBlocks(team.address, prolongation.address, rigid.prolongation.address, inverses, omega);
      const restriction = prolongation.round().transposed().round();
      this.levels.push({ ...vectors, matrix, inverses, largest, prolongation, restriction });
      [matrix, modes] = [restriction.times(matrix.times(prolongation)), rigid.modes];
    } while (matrix.rows > COARSEST);
    this.bottom = { ...this.vectorsOf(matrix), points: matrix.rows, doubles: workspace.allocate(24 * matrix.rows) };
    this.factors = factorCoarsest(matrix, stiffness);
  }

  /** out ≈ A⁻¹ load, for vectors of doubles. The load is about `size` large, and is scaled to the range of singles. */
  apply(load: number, size: number, out: number): void {
    const { kernels } = this.team.workspace;
    const [top] = this.levels;
    kernels.narrow(load, 1 / size, top.load, top.matrix.rows);
    this.cycle(0);
    this.team.check();
    kernels.widen(top.solution, size, out, top.matrix.rows);
  }

  dispose(): void {
    this.factors.dispose();
  }

  private cycle(depth: number): void {
    const { workspace, address: team } = this.team;
    const { kernels } = workspace;
    const level = this.levels[depth];
    if (!level) {
      const { load, solution, doubles, points } = this.bottom;
      kernels.widen(load, 1, doubles, points);
      const view = workspace.doubles(doubles, 3 * points);
      view.set(this.factors.solve(view, { refine: false }));
      kernels.narrow(doubles, 1, solution, points);
      return;
    }
    const below = this.levels[depth + 1] ?? this.bottom;
    this.smooth(level, 0);
    kernels.addProduct(team, level.matrix.address, -1, level.solution, level.load, level.spare);
    kernels.addProduct(team, level.restriction.address, 1, level.spare, 0, below.load);
    this.cycle(depth + 1);
    kernels.addProduct(team, level.prolongation.address, 1, below.solution, level.solution, level.solution);
    this.smooth(level, level.solution);
  }

  /** From a `start`, or from zero. */
  private smooth({ matrix, inverses, largest, load, solution, spare, step }: Level, start: number): void {
    const { workspace, address: team } = this.team;
    const [centre, radius] = [((1 + SMOOTHED) * largest) / 2, ((1 - SMOOTHED) * largest) / 2];
    const first = radius / centre;
    const second = 1 / (2 / first - first);
    workspace.kernels.relax(team, matrix.address, inverses, 0, 1 / centre, start, load, step, spare);
    workspace.kernels.relax(
      team,
      matrix.address,
      inverses,
      first * second,
      (2 * second) / radius,
      spare,
      load,
      step,
      solution,
    );
  }

  private vectorsOf({ rows }: Blocks): Vectors {
    const [load, solution, spare, step] = [0, 1, 2, 3].map(() => this.team.workspace.allocate(16 * rows));
    return { load, solution, spare, step };
  }

  /** By the power method. */
  private largestEigenvalue(matrix: Blocks, inverses: number, { load, spare, step }: Vectors): number {
    const { workspace, address: team } = this.team;
    const viewOf = (address: number) => new Float32Array(workspace.memory.buffer, address, 4 * matrix.rows);
    const lengthOf = (address: number) => Math.sqrt(viewOf(address).reduce((sum, value) => sum + value * value, 0));
    viewOf(load).set(scattered(4 * matrix.rows));
    let [from, to] = [load, step];
    for (let k = 0; k < POWER_STEPS; k++, [from, to] = [to, from])
      workspace.kernels.relax(team, matrix.address, inverses, 0, 0.5, from, 0, to, spare);
    return (2 * lengthOf(from)) / lengthOf(to);
  }
}

/** Repeatable numbers in (−1, 1). */
function scattered(count: number): Float64Array {
  const numbers = new Float64Array(count);
  for (let k = 0, state = 1; k < count; k++) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    numbers[k] = state / 2 ** 31;
  }
  return numbers;
}

/** The coarse levels hold every rigid motion exactly, so a body that nothing holds shows here. */
function factorCoarsest({ rows, offsets, columns, values }: Blocks, stiffness: number): Factorization {
  const triplets = { rowIndices: [] as number[], columnIndices: [] as number[], values: [] as number[] };
  const add = (row: number, column: number, value: number) => {
    triplets.rowIndices.push(row);
    triplets.columnIndices.push(column);
    triplets.values.push(value);
  };
  const isUsed = new Uint8Array(3 * rows);
  for (let p = 0; p < rows; p++) {
    for (let m = 9 * offsets[p]; m < 9 * offsets[p + 1]; m++) {
      add(3 * p + (m % 3), 3 * columns[Math.floor(m / 9)] + (Math.floor(m / 3) % 3), values[m]);
      if (values[m] !== 0) isUsed[3 * p + (m % 3)] = 1;
    }
  }
  for (const [row, used] of isUsed.entries()) if (!used) add(row, row, stiffness);
  if (!triplets.values.every(Number.isFinite)) throw new Unsuited("its coarse levels are not finite");
  const matrix = fromTriplets({ rows: 3 * rows, columns: 3 * rows, ...triplets });
  const factors = directSolver({ threads: 1 }).analyse(matrix);
  const isRegular = factors.factor(matrix.values).nullPivots.length === 0;
  if (isRegular && factors.solve(scattered(3 * rows)).every((motion) => Math.abs(motion) * stiffness < 1 / SOFTEST))
    return factors;
  factors.dispose();
  throw new Unsuited("it may be singular");
}
