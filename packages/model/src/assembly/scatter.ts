import type { SparseMatrix } from "@fe/linalg";
import type { Couplings, TangentSink } from "../term.ts";
import { findColumn } from "./pattern.ts";

/**
 * Adds dense blocks to a sparse matrix. With a block's unknowns sorted, most entries follow the one before them in
 * their row, so no map of positions has to be stored, and terms may couple what they like from call to call.
 */
export class Scatter implements TangentSink {
  /** The blocks that did not fit the pattern. If there are any, the matrix is incomplete. */
  readonly misfits: Couplings[] = [];
  private order = new Int32Array(0);
  private sorted = new Int32Array(0);

  constructor(private readonly matrix: SparseMatrix) {}

  add(unknowns: ArrayLike<number>, block: ArrayLike<number>): void {
    const size = unknowns.length;
    const count = this.sort(unknowns);
    const { order, sorted } = this;
    const { rowOffsets, columnIndices, values, symmetric } = this.matrix;
    let first = 0;
    for (let i = 0; i < count; i++) {
      const row = sorted[i];
      if (symmetric && sorted[first] < row) first = i;
      const end = rowOffsets[row + 1];
      const source = order[i] * size;
      let at = rowOffsets[row];
      for (let j = first; j < count; j++) {
        const column = sorted[j];
        if (at + 1 < end && columnIndices[at + 1] === column) at++;
        else at = findColumn(columnIndices, at, end, column);
        if (at < 0) {
          this.misfits.push({ size, unknowns: Int32Array.from(unknowns) });
          return;
        }
        values[at] += block[source + order[j]];
      }
    }
  }

  /** Insertion sort of the unknowns that exist. Returns how many do. */
  private sort(unknowns: ArrayLike<number>): number {
    if (this.order.length < unknowns.length) {
      this.order = new Int32Array(unknowns.length);
      this.sorted = new Int32Array(unknowns.length);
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
