import type { SparseMatrix } from "@fe/linalg";
import type { Couplings, TangentSink } from "../term.ts";
import { findColumn } from "./pattern.ts";

/**
 * Adds dense blocks to a sparse matrix. With a block's unknowns sorted, most entries lie as they did in the row before, or
 * follow their neighbour. So no map of positions has to be stored, and terms may couple what they like from call to call.
 */
export class Scatter implements TangentSink {
  /** The blocks that did not fit the pattern. If there are any, the matrix lacks some of their entries. */
  readonly misfits: Couplings[] = [];
  /** The row, the column and the value of each entry that is lacking. */
  private readonly lacking: number[] = [];
  private order = new Int32Array(0);
  private sorted = new Int32Array(0);
  /** Where each column was last found, from the end of its row. */
  private fromEnd = new Int32Array(0);

  constructor(private readonly matrix: SparseMatrix) {}

  add(unknowns: ArrayLike<number>, block: ArrayLike<number>): void {
    const size = unknowns.length;
    const count = this.sort(unknowns);
    const { order, sorted, fromEnd } = this;
    const { rowOffsets, columnIndices, values, symmetric } = this.matrix;
    const lacked = this.lacking.length;
    let first = 0;
    for (let i = 0; i < count; i++) {
      const row = sorted[i];
      if (symmetric && sorted[first] < row) first = i;
      const start = rowOffsets[row];
      const end = rowOffsets[row + 1];
      const source = order[i] * size;
      let at = start;
      for (let j = first; j < count; j++) {
        const column = sorted[j];
        const entry = block[source + order[j]];
        const guess = end - fromEnd[j];
        if (guess >= start && columnIndices[guess] === column) at = guess;
        else if (entry === 0) continue;
        else {
          const found =
            at + 1 < end && columnIndices[at + 1] === column ? at + 1 : findColumn(columnIndices, at, end, column);
          if (found < 0) {
            this.lacking.push(row, column, entry);
            continue;
          }
          at = found;
          fromEnd[j] = end - at;
        }
        values[at] += entry;
      }
    }
    if (this.lacking.length > lacked) this.misfits.push({ size, unknowns: Int32Array.from(unknowns) });
  }

  /** Adds the entries that did not fit to a matrix that has room for them. */
  complete(matrix: SparseMatrix): SparseMatrix {
    const { rowOffsets, columnIndices, values } = matrix;
    for (let k = 0; k < this.lacking.length; k += 3) {
      const row = this.lacking[k];
      values[findColumn(columnIndices, rowOffsets[row], rowOffsets[row + 1], this.lacking[k + 1])] +=
        this.lacking[k + 2];
    }
    return matrix;
  }

  /** Insertion sort of the unknowns that exist. Returns how many do. */
  private sort(unknowns: ArrayLike<number>): number {
    if (this.order.length < unknowns.length) {
      this.order = new Int32Array(unknowns.length);
      this.sorted = new Int32Array(unknowns.length);
      this.fromEnd = new Int32Array(unknowns.length).fill(1);
    }
    const { order, sorted } = this;
    let count = 0;
    for (let k = 0; k < unknowns.length; k++) {
      const unknown = unknowns[k];
      if (unknown < 0) continue;
      let i = count++;
      for (; i > 0 && sorted[i - 1] > unknown; i--) {
        sorted[i] = sorted[i - 1];
        order[i] = order[i - 1];
      }
      sorted[i] = unknown;
      order[i] = k;
    }
    return count;
  }
}
