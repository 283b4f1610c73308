import type { SparseMatrix } from "@fe/linalg";
import type { Couplings, TangentSink } from "../term.ts";
import { findColumn } from "./pattern.ts";

/**
 * Adds dense blocks to a sparse matrix. A block's sorted unknowns come in runs, which mostly lie in a row as they did in
 * the row before. So no map of positions has to be stored, and terms may couple what they like from call to call.
 */
export class Scatter implements TangentSink {
  /** The blocks that did not fit the pattern. If there are any, the matrix lacks some of their entries. */
  readonly misfits: Couplings[] = [];
  /** The row, the column and the value of each entry that is lacking. */
  private readonly lacking: number[] = [];
  private order = new Int32Array(0);
  private sorted = new Int32Array(0);
  private runStarts = new Int32Array(1);
  /** Where the last column of each run was last found, from the end of its row. */
  private fromEnd = new Int32Array(0);

  constructor(private readonly matrix: SparseMatrix) {}

  add(unknowns: ArrayLike<number>, block: ArrayLike<number>): void {
    const size = unknowns.length;
    const count = this.sort(unknowns);
    const runs = this.findRuns(count);
    const { order, sorted, fromEnd, runStarts } = this;
    const { rowOffsets, columnIndices, values, symmetric } = this.matrix;
    const lacked = this.lacking.length;
    for (let i = 0, first = 0, firstRun = 0; i < count; i++) {
      const row = sorted[i];
      if (symmetric && sorted[first] < row) first = i;
      while (runStarts[firstRun + 1] <= first) firstRun++;
      const start = rowOffsets[row];
      const end = rowOffsets[row + 1];
      for (let run = firstRun; run < runs; run++) {
        const j = run === firstRun ? first : runStarts[run];
        const last = runStarts[run + 1] - 1;
        let stop = end - fromEnd[run];
        if (stop < start || columnIndices[stop] !== sorted[last])
          stop = findColumn(columnIndices, start, end, sorted[last]);
        let at = stop - last + j;
        let source = order[i] * size + order[j];
        if (at >= start && columnIndices[at] === sorted[j]) {
          fromEnd[run] = end - stop;
          while (at <= stop) values[at++] += block[source++];
        } else for (let k = j; k <= last; k++) this.addEntry(row, sorted[k], block[source++]);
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

  private addEntry(row: number, column: number, entry: number): void {
    if (entry === 0) return;
    const { rowOffsets, columnIndices, values } = this.matrix;
    const at = findColumn(columnIndices, rowOffsets[row], rowOffsets[row + 1], column);
    if (at < 0) this.lacking.push(row, column, entry);
    else values[at] += entry;
  }

  /** Splits the sorted unknowns where they, or their places in the block, do not follow one another. Counts the runs. */
  private findRuns(count: number): number {
    const { order, sorted, runStarts } = this;
    let runs = 0;
    for (let j = 0; j < count; j++)
      if (j === 0 || sorted[j] !== sorted[j - 1] + 1 || order[j] !== order[j - 1] + 1) runStarts[runs++] = j;
    runStarts[runs] = count;
    return runs;
  }

  /** Insertion sort of the unknowns that exist. Returns how many do. */
  private sort(unknowns: ArrayLike<number>): number {
    if (this.order.length < unknowns.length) {
      this.order = new Int32Array(unknowns.length);
      this.sorted = new Int32Array(unknowns.length);
      this.runStarts = new Int32Array(unknowns.length + 1);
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
