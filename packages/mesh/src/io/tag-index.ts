/** Finds nodes or cells by a file's numbers: in an array while those are dense enough, and otherwise in a map. */
export class TagIndex {
  /** In the order in which they came. */
  readonly tags: number[] = [];
  highest = 0;
  /** Index plus one. */
  private dense = new Int32Array(1024);
  private readonly sparse = new Map<number, number>();

  get size(): number {
    return this.tags.length;
  }

  /** −1 if there is none. */
  get(tag: number): number {
    return tag >= 0 && tag < this.dense.length && this.dense[tag] > 0
      ? this.dense[tag] - 1
      : (this.sparse.get(tag) ?? -1);
  }

  set(tag: number, index: number): void {
    this.tags.push(tag);
    if (tag > this.highest) this.highest = tag;
    if (tag >= this.dense.length && tag < 2 ** 20 + 16 * this.size) {
      const grown = new Int32Array(2 * tag);
      grown.set(this.dense);
      this.dense = grown;
    }
    if (tag >= 0 && tag < this.dense.length) this.dense[tag] = index + 1;
    else this.sparse.set(tag, index);
  }
}
