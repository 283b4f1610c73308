import type { Workspace } from "../runtime/workspace.ts";
import type { SparseMatrix } from "../sparse-matrix.ts";

/** The address of a vector in the kernels' memory. */
export type Vector = number;

/** The kernel multiplies so many vectors in one pass over the matrix. */
const STRIP = 4;

/**
 * Vectors in the kernels' memory, and the symmetric matrix of their scalar product. They last as long as the workspace.
 */
export class Vectors {
  readonly size: number;
  /** Even, for the kernels' sake. */
  private readonly padded: number;
  private readonly metric: readonly [offsets: number, columns: number, values: number];
  private readonly work: number;
  private readonly spares: Vector[] = [];

  constructor(
    private readonly workspace: Workspace,
    { rows, rowOffsets, columnIndices, values }: SparseMatrix,
  ) {
    this.size = rows;
    this.padded = rows + (rows % 2);
    this.metric = [workspace.store(rowOffsets), workspace.store(columnIndices), workspace.store(values)];
    this.work = workspace.allocate(2 * STRIP * 8 * rows);
  }

  /** A new vector: a copy of some entries, or zero. */
  create(entries?: Float64Array): Vector {
    const vector = this.blank();
    if (entries) this.entriesOf(vector).set(entries);
    else this.entriesOf(vector).fill(0);
    return vector;
  }

  /** Its entries are arbitrary, but for the padding. */
  blank(): Vector {
    const vector = this.spares.pop() ?? this.workspace.allocate(8 * this.padded);
    this.workspace.doubles(vector, this.padded).fill(0, this.size);
    return vector;
  }

  copy(vector: Vector): Vector {
    const copy = this.blank();
    this.entriesOf(copy).set(this.entriesOf(vector));
    return copy;
  }

  free(vectors: readonly Vector[]): void {
    this.spares.push(...vectors);
  }

  /** The view lasts until another method is called. */
  entriesOf(vector: Vector): Float64Array {
    return this.workspace.doubles(vector, this.size);
  }

  rescale(vector: Vector, factor: number): void {
    this.workspace.kernels.combine(vector, factor, vector, 0, vector, this.padded);
  }

  /** The matrix of the product times each of some vectors, in new vectors or in those given. */
  weigh(vectors: readonly Vector[], weighed: readonly Vector[] = vectors.map(() => this.blank())): readonly Vector[] {
    const { workspace } = this;
    for (let first = 0; first < vectors.length; first += STRIP) {
      const [from, to] = [vectors, weighed].map((all) => Int32Array.from(all.slice(first, first + STRIP)));
      workspace.borrow(0, () => {
        const lists = [workspace.store(from), workspace.store(to)] as const;
        workspace.kernels.multiplySymmetric(...this.metric, this.size, ...lists, from.length, this.work);
      });
    }
    return weighed;
  }

  /** For each of `xs`, its plain products with the vectors of a basis. */
  products(basis: readonly Vector[], xs: readonly Vector[]): Float64Array[] {
    const sums = this.pass("subtractProducts", basis, xs, []).map((sum) => -sum);
    return xs.map((_, j) => sums.subarray(j * basis.length, (j + 1) * basis.length));
  }

  /** From each of `xs`, takes Σ weight · vector with its own weights. */
  subtractBlends(basis: readonly Vector[], xs: readonly Vector[], weights: readonly ArrayLike<number>[]): void {
    this.pass("subtractBlends", basis, xs, weights);
  }

  /** Runs a kernel on a table that has a row for each of `xs`. Returns that table afterwards. */
  private pass(
    kernel: "subtractProducts" | "subtractBlends",
    basis: readonly Vector[],
    xs: readonly Vector[],
    rows: readonly ArrayLike<number>[],
  ): Float64Array {
    const { workspace } = this;
    const count = basis.length * xs.length;
    return workspace.borrow(8 * count, (table) => {
      const [first, second] = [basis, xs].map((list) => workspace.store(Int32Array.from(list)));
      const entries = workspace.doubles(table, count).fill(0);
      for (const [j, row] of rows.entries()) entries.set(row, j * basis.length);
      workspace.kernels[kernel](first, basis.length, second, xs.length, this.padded, table);
      return entries.slice();
    });
  }
}
