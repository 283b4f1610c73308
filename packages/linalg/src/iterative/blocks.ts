import { accumulate } from "../matrix/offsets.ts";
import type { Team } from "../runtime/team.ts";

/** A sparse matrix of 3 × 3 blocks in a team's memory, as `assembly/multigrid/blocks.ts` describes it. */
export class Blocks {
  /** Of its record. */
  readonly address: number;
  count = 0;

  /** All its rows are stale. It has room for their offsets alone, until `reserve` is called. */
  constructor(
    readonly team: Team,
    readonly rows: number,
    readonly width: number,
  ) {
    const { workspace } = team;
    const [offsets, stale] = [4 * (rows + 1), rows].map((bytes) => workspace.allocate(bytes));
    this.address = workspace.store(Int32Array.of(rows, offsets, 0, 0, 0, stale, 0));
    this.stale.fill(1);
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

  /** Flags the rows that have changed. */
  get stale(): Uint8Array {
    return new Uint8Array(this.team.workspace.memory.buffer, this.field(STALE), this.rows);
  }

  reserve(count: number): this {
    this.count = count;
    this.allocate(COLUMNS, 4 * count);
    this.allocate(VALUES, 72 * count);
    return this;
  }

  /** Gives it room for the singles that a cycle works with. */
  reserveSingles(): this {
    this.allocate(SINGLES, 36 * this.count + 4);
    return this;
  }

  /** Renews the singles of its stale rows. */
  round(): this {
    this.team.workspace.kernels.roundBlocks(this.team.address, this.address);
    return this;
  }

  times(other: Blocks): Blocks {
    const product = new Blocks(this.team, this.rows, other.width);
    this.multiply("countProduct", other, product);
    accumulate(product.offsets.fill(0, 0, 1));
    product.reserve(product.offsets[this.rows]);
    this.multiply("fillProduct", other, product);
    return product;
  }

  /** Brings what `times` has returned up to date with the stale rows of both factors, and flags what that changes. */
  renewProduct(other: Blocks, product: Blocks): void {
    this.team.workspace.kernels.flagProduct(this.address, other.address, product.address);
    this.multiply("fillProduct", other, product);
  }

  /** It shares these doubles, and can be the left factor of a product. */
  transposed(): Blocks {
    const { workspace } = this.team;
    const result = new Blocks(this.team, this.width, this.rows);
    result.count = this.count;
    for (const field of [COLUMNS, SOURCES]) result.allocate(field, 4 * this.count);
    workspace.borrow(4 * this.width, (next) => workspace.kernels.transposeBlocks(this.address, result.address, next));
    return result;
  }

  /** The squared norm of each block, in a view that lasts until the next allocation. */
  sizes(): Float64Array {
    const { workspace, address } = this.team;
    return workspace.borrow(8 * this.count, (sizes) => {
      workspace.kernels.measureBlocks(address, this.address, sizes);
      return workspace.doubles(sizes, this.count);
    });
  }

  private multiply(kernel: "countProduct" | "fillProduct", other: Blocks, product: Blocks): void {
    const { team } = this;
    const { workspace } = team;
    workspace.borrow(4 * other.width * team.size, (marks) => {
      workspace.integers(marks, other.width * team.size).fill(-1);
      workspace.kernels[kernel](team.address, this.address, other.address, product.address, marks, other.width);
    });
    team.check();
  }

  private field(index: number): number {
    return this.team.workspace.integers(this.address, SOURCES + 1)[index] >>> 0;
  }

  private allocate(index: number, bytes: number): void {
    const address = this.team.workspace.allocate(bytes);
    this.team.workspace.integers(this.address, SOURCES + 1)[index] = address;
  }
}

/** The fields of the record, after its rows. */
const [OFFSETS, COLUMNS, VALUES, SINGLES, STALE, SOURCES] = [1, 2, 3, 4, 5, 6];
