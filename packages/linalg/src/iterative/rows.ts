import type { Workspace } from "../runtime/workspace.ts";

/**
 * Compressed rows in a workspace, as `assembly/multigrid/fill.ts` describes them. A view lasts until the next
 * allocation.
 */
export class Rows {
  /** Of its record. */
  readonly address: number;
  private readonly arrays: readonly number[];

  /** It has `room` for so many entries. */
  constructor(
    private readonly workspace: Workspace,
    readonly count: number,
    private readonly room: number,
  ) {
    this.arrays = [4 * (count + 1), 4 * room, 8 * room].map((bytes) => workspace.allocate(bytes));
    this.address = workspace.store(Int32Array.of(count, ...this.arrays));
  }

  get offsets(): Int32Array {
    return this.workspace.integers(this.arrays[0], this.count + 1);
  }

  get columns(): Int32Array {
    return this.workspace.integers(this.arrays[1], this.room);
  }

  get values(): Float64Array {
    return this.workspace.doubles(this.arrays[2], this.room);
  }
}
