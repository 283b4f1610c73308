import { withRoom } from "../room.ts";

/** A file's numbers for its nodes or cells, in the order in which they came. */
export class Tags {
  size = 0;
  private list: Float64Array = new Float64Array();

  get all(): Float64Array {
    return this.list.subarray(0, this.size);
  }

  /** Makes room for so many more. */
  expect(count: number): void {
    this.list = withRoom(this.list, this.size, this.size + count);
  }

  push(tag: number): void {
    if (this.size === this.list.length) this.expect(1);
    this.list[this.size++] = tag;
  }
}

/** Finds nodes or cells by those numbers: in an array while they are dense enough, and otherwise in a map. */
export class TagIndex {
  readonly tags = new Tags();
  highest = 0;
  /** Index plus one. */
  private dense: Int32Array = new Int32Array(1024);
  private readonly sparse = new Map<number, number>();

  /** −1 if there is none. */
  get(tag: number): number {
    const index = tag >= 0 && tag < this.dense.length ? this.dense[tag] - 1 : -1;
    return index >= 0 || this.sparse.size === 0 ? index : (this.sparse.get(tag) ?? -1);
  }

  set(tag: number, index: number): void {
    this.tags.push(tag);
    if (tag > this.highest) this.highest = tag;
    if (tag >= this.dense.length && tag < 2 ** 20 + 16 * this.tags.size)
      this.dense = withRoom(this.dense, this.dense.length, tag + 1);
    if (tag >= 0 && tag < this.dense.length) this.dense[tag] = index + 1;
    else this.sparse.set(tag, index);
  }
}
