import { scattered } from "../matrix/scattered.ts";
import { aggregate, tentative } from "./aggregate.ts";
import type { Blocks } from "./blocks.ts";
import { Coarsest } from "./coarsest.ts";
import { Unsuited } from "./unsuited.ts";

/** A level is factored if it has at most one point for so many blocks of the finest, within some bounds. */
const COARSEST = { blocks: 2000, least: 60, most: 400 };

/** The smoother damps the eigenvalues from this share of the largest on. */
const SMOOTHED = 0.2;

const POWER_STEPS = 10;
/** So few steps fall short of the largest eigenvalue by up to this factor. */
const SHORTFALL = 1.15;

/** The levels keep a row of the matrix until one of its blocks has changed by this share. */
const DRIFT = 0.1;

/** The addresses of vectors in singles. */
type Vectors = Record<"load" | "solution" | "spare" | "step", number>;

interface Smoother extends Vectors {
  readonly matrix: Blocks;
  readonly inverses: number;
  /** The largest eigenvalue of D⁻¹ A, or a little more. */
  largest: number;
}

interface Level extends Smoother {
  readonly prolongation: Blocks;
  readonly restriction: Blocks;
  /** A P, and Pᵀ A P. */
  readonly half: Blocks;
  readonly coarse: Blocks;
}

/** A V-cycle of smoothed aggregation, with Chebyshev's polynomial of the second degree as smoother. */
export class Multigrid {
  private readonly team;
  private readonly levels: Level[] = [];
  private readonly bottom: Vectors;
  private readonly coarsest: Coarsest;

  /**
   * `stiffen` adds to the fine matrix what the prolongation must not follow, such as the springs between two bodies
   * that will slide. `stiffness` is that of a typical unknown. Throws Unsuited.
   */
  constructor(fine: Blocks, fineModes: Float64Array, stiffness: number, stiffen?: () => void) {
    this.team = fine.team;
    const { workspace, address: team } = this.team;
    let [matrix, modes] = [fine, fineModes];
    fine.stale.fill(1);
    do {
      const groups = aggregate(matrix, matrix === fine ? 1 : 2, modes);
      if (groups.count === 0 || 2 * groups.count > 0.8 * matrix.rows) {
        if (matrix !== fine && matrix.rows <= COARSEST.most) break;
        throw new Unsuited("it does not coarsen");
      }
      const inverses = workspace.allocate(36 * matrix.rows + 4);
      const smoother = { ...this.vectorsOf(matrix.reserveSingles()), matrix, inverses, largest: 0 };
      this.fit(smoother);
      const rigid = tentative(matrix, groups, modes);
      const prolongation = matrix.times(rigid.prolongation);
      const omega = (4 / 3 / smoother.largest) * SHORTFALL;
      workspace.kernels.smoothBlocks(team, prolongation.address, rigid.prolongation.address, inverses, omega);
      const restriction = prolongation.reserveSingles().round().transposed().reserveSingles().round();
      if (matrix === fine && stiffen) {
        stiffen();
        this.fit(smoother);
      }
      const half = matrix.times(prolongation);
      const coarse = restriction.times(half);
      for (const done of [matrix, prolongation, restriction]) done.stale.fill(0);
      this.levels.push({ ...smoother, prolongation, restriction, half, coarse });
      [matrix, modes] = [coarse, rigid.modes];
    } while (matrix.rows > Math.min(COARSEST.most, Math.max(COARSEST.least, fine.count / COARSEST.blocks)));
    this.bottom = this.vectorsOf(matrix);
    this.coarsest = new Coarsest(matrix, stiffness);
  }

  /**
   * Takes up the rows of the fine matrix that are flagged or have drifted, with the same prolongations. If it is
   * `alike`, its largest eigenvalues are taken to be the same too. Throws Unsuited.
   */
  follow(alike: boolean): void {
    const { workspace, address: team } = this.team;
    workspace.kernels.flagDrifted(team, this.levels[0].matrix.address, DRIFT);
    if (!this.levels[0].matrix.stale.includes(1)) return;
    for (const level of this.levels) {
      const { matrix, prolongation, restriction, half, coarse } = level;
      this.fit(level, alike);
      matrix.renewProduct(prolongation, half);
      restriction.renewProduct(half, coarse);
      matrix.stale.fill(0);
    }
    this.coarsest.factor();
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
    this.coarsest.dispose();
  }

  private cycle(depth: number): void {
    const { workspace, address: team } = this.team;
    const { kernels } = workspace;
    const level = this.levels[depth];
    if (!level) {
      this.coarsest.solve(this.bottom.load, this.bottom.solution);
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

  /** Fits a smoother to the stale rows of its matrix. */
  private fit(smoother: Smoother, alike = false): void {
    const { matrix, inverses } = smoother;
    if (!this.team.workspace.kernels.invertDiagonal(matrix.round().address, inverses))
      throw new Unsuited("it is not positive");
    if (!alike) smoother.largest = SHORTFALL * this.largestEigenvalue(smoother);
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
  private largestEigenvalue({ matrix, inverses, load, spare, step }: Smoother): number {
    const { workspace, address: team } = this.team;
    const viewOf = (address: number) => new Float32Array(workspace.memory.buffer, address, 4 * matrix.rows);
    scattered(viewOf(load));
    let [from, to] = [load, step];
    for (let k = 0; k < POWER_STEPS; k++, [from, to] = [to, from])
      workspace.kernels.relax(team, matrix.address, inverses, 0, 0.5, from, 0, to, spare);
    return (2 * lengthOf(viewOf(from))) / lengthOf(viewOf(to));
  }
}

function lengthOf(vector: Float32Array): number {
  let sum = 0;
  for (let k = 0; k < vector.length; k++) sum += vector[k] * vector[k];
  return Math.sqrt(sum);
}
