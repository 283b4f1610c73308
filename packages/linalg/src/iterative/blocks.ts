import { accumulate } from "../matrix/offsets.ts";
import type { Team } from "../runtime/team.ts";

/** A sparse matrix of 3 × 3 blocks in a team's memory, as `assembly/multigrid/blocks.ts` describes it. */
export class Blocks {
  /** Of its record. */
  readonly address: number;
  count = 0;

  /** It has room for its offsets alone, until `reserve` is called. */
  constructor(
    readonly team: Team,
    readonly rows: number,
    readonly width: number,
  ) {
    const { workspace } = team;
    this.address = workspace.store(Int32Array.of(rows, workspace.allocate(4 * (rows + 1)), 0, 0, 0));
  }

  /** A view lasts until the next allocation. */
  get offsets(): Int32Array {
    return this.team.workspace.integers(this.field(OFFSETS), this.rows + 1);
  }

  get columns(): Int32Array {
    return this.team.workspace.integers(this.field(COLUMNS), this.count);
  }

  get values(): Float64Array {
    return this.team.workspace.doubles(this.field(VALUES), 9 * this.count);
  }

  reserve(count: number): this {
    this.count = count;
    this.allocate(COLUMNS, 4 * count);
    this.allocate(VALUES, 72 * count);
    return this;
  }

  /** Gives it the singles that a cycle works with. */
  round(): this {
    this.allocate(SINGLES, 36 * this.count + 4);
    this.team.workspace.kernels.roundBlocks(this.team.address, this.address);
    return this;
  }

  times(other: Blocks): Blocks {
    const { team } = this;
    const { workspace } = team;
    const product = new Blocks(team, this.rows, other.width);
    const marks = workspace.allocate(4 * other.width * team.size);
    const run = (kernel: "countProduct" | "fillProduct") => {
      workspace.integers(marks, other.width * team.size).fill(-1);
      workspace.kernels[kernel](team.address, this.address, other.address, product.address, marks, other.width);
      team.check();
    };
    run("countProduct");
    accumulate(product.offsets.fill(0, 0, 1));
    product.reserve(product.offsets[this.rows]);
    run("fillProduct");
    return product;
  }

  transposed(): Blocks {
    const { workspace } = this.team;
    const result = new Blocks(this.team, this.width, this.rows).reserve(this.count);
    workspace.kernels.transposeBlocks(this.address, result.address, workspace.allocate(4 * this.width));
    return result;
  }

  /** The squared norm of each block, in a view that lasts until the next allocation. */
  sizes(): Float64Array {
    const { workspace, address } = this.team;
    const { end } = workspace;
    workspace.kernels.measureBlocks(address, this.address, workspace.allocate(8 * this.count));
    workspace.end = end;
    return workspace.doubles(end, this.count);
  }

  private field(index: number): number {
    return this.team.workspace.integers(this.address, SINGLES + 1)[index] >>> 0;
  }

  private allocate(index: number, bytes: number): void {
    const address = this.team.workspace.allocate(bytes);
    this.team.workspace.integers(this.address, SINGLES + 1)[index] = address;
  }
}

/** The fields of the record, after its rows. */
const [OFFSETS, COLUMNS, VALUES, SINGLES] = [1, 2, 3, 4];
