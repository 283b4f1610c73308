import { directSolver } from "../direct/direct-solver.ts";
import type { Factorization } from "../linear-solver.ts";
import { sequence } from "../matrix/offsets.ts";
import { scattered } from "../matrix/scattered.ts";
import type { SparseMatrix } from "../sparse-matrix.ts";
import type { Blocks } from "./blocks.ts";
import { Unsuited } from "./unsuited.ts";

/** A coarse motion that is this much softer than a fine unknown may have no stiffness at all. */
const SOFTEST = 1e-11;

/** The last level of multigrid, which is factored. */
export class Coarsest {
  private readonly matrix: SparseMatrix;
  /** Where each entry lies among the values of the blocks. */
  private readonly sources: Int32Array;
  private readonly factors: Factorization;
  private readonly doubles: number;

  /** `stiffness` is that of a typical unknown of the finest level. Throws Unsuited. */
  constructor(
    private readonly blocks: Blocks,
    private readonly stiffness: number,
  ) {
    this.doubles = blocks.team.workspace.allocate(24 * blocks.rows);
    const { rows, offsets, columns, count } = blocks;
    const [rowOffsets, columnIndices, sources] = [3 * rows + 1, 9 * count, 9 * count].map((n) => new Int32Array(n));
    for (let p = 0, at = 0; p < rows; p++) {
      const order = sequence(offsets[p + 1] - offsets[p])
        .map((k) => offsets[p] + k)
        .sort((k, l) => columns[k] - columns[l]);
      for (let i = 0; i < 3; rowOffsets[3 * p + ++i] = at) {
        for (let n = 0; n < 3 * order.length; n++, at++) {
          const [k, j] = [order[(n / 3) | 0], n % 3];
          columnIndices[at] = 3 * columns[k] + j;
          sources[at] = 9 * k + 3 * j + i;
        }
      }
    }
    const values = new Float64Array(sources.length);
    this.matrix = { rows: 3 * rows, columns: 3 * rows, rowOffsets, columnIndices, values, symmetric: false };
    this.sources = sources;
    // So small and full a matrix gains little from an ordering.
    this.factors = directSolver({ threads: 1, ordering: "amd" }).analyse(this.matrix);
    this.factor();
  }

  /** The coarse levels hold every rigid motion exactly, so a body that nothing holds shows here. Throws Unsuited. */
  factor(): void {
    const { sources, stiffness, factors } = this;
    const { rows, rowOffsets, columnIndices, values } = this.matrix;
    const entries = this.blocks.values;
    for (let row = 0; row < rows; row++) {
      let sum = 0;
      for (let k = rowOffsets[row], end = rowOffsets[row + 1]; k < end; k++) {
        values[k] = entries[sources[k]];
        sum += Math.abs(values[k]);
      }
      if (!Number.isFinite(sum)) throw new Unsuited("its coarse levels are not finite");
      // An aggregate may lack a rigid motion.
      if (sum === 0) values[columnIndices.indexOf(row, rowOffsets[row])] = stiffness;
    }
    const isFirm = (motion: number) => Math.abs(motion) * stiffness < 1 / SOFTEST;
    const isRegular = factors.factor(values).nullPivots.length === 0;
    if (!isRegular || !factors.solve(scattered(new Float64Array(rows)), { refine: false }).every(isFirm))
      throw new Unsuited("it may be singular");
  }

  /** For vectors of singles. */
  solve(load: number, solution: number): void {
    const { doubles, blocks } = this;
    const { workspace } = blocks.team;
    workspace.kernels.widen(load, 1, doubles, blocks.rows);
    const view = workspace.doubles(doubles, 3 * blocks.rows);
    view.set(this.factors.solve(view, { refine: false }));
    workspace.kernels.narrow(doubles, 1, solution, blocks.rows);
  }

  dispose(): void {
    this.factors.dispose();
  }
}
