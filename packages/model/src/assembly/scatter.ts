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
    const lacked = this.lacking.length;
    if (areTriples(unknowns)) this.addTriples(unknowns, block);
    else this.addRuns(unknowns, block);
    if (this.lacking.length > lacked) this.misfits.push({ size: unknowns.length, unknowns: Int32Array.from(unknowns) });
  }

  /** The nodes of most cells have three unknowns in a row. Their 3 × 3 blocks lie equally far from the ends of their rows. */
  private addTriples(unknowns: ArrayLike<number>, block: ArrayLike<number>): void {
    const size = unknowns.length;
    const count = this.sort(unknowns, 3);
    const { order, sorted } = this;
    const { rowOffsets, columnIndices, values, symmetric } = this.matrix;
    for (let i = 0; i < count; i++) {
      const row = sorted[i];
      const start = rowOffsets[row];
      const second = rowOffsets[row + 2] - rowOffsets[row + 1];
      const third = rowOffsets[row + 3] - rowOffsets[row + 1];
      // From here on, all three places lie in their own rows.
      const first = Math.max(start, rowOffsets[row + 1] - second, rowOffsets[row + 2] - third);
      let at = rowOffsets[row + 1] - 3;
      for (let j = count - 1; j >= 0 && !(symmetric && sorted[j] < row); j--) {
        const column = sorted[j];
        const source = order[i] * size + order[j];
        while (at >= start && columnIndices[at] > column) at -= 3;
        if (symmetric && column === row) {
          for (let k = 0; k < 3; k++)
            for (let l = k; l < 3; l++) this.addEntry(row + k, column + l, block[source + k * size + l], l - k);
        } else if (
          at >= first &&
          hasTriple(columnIndices, at, column) &&
          hasTriple(columnIndices, at + second, column) &&
          hasTriple(columnIndices, at + third, column)
        ) {
          addTriple(values, at, block, source);
          addTriple(values, at + second, block, source + size);
          addTriple(values, at + third, block, source + 2 * size);
        } else {
          for (let k = 0; k < 3; k++)
            for (let l = 0; l < 3; l++) this.addEntry(row + k, column + l, block[source + k * size + l]);
        }
      }
    }
  }

  private addRuns(unknowns: ArrayLike<number>, block: ArrayLike<number>): void {
    const size = unknowns.length;
    const count = this.sort(unknowns, 1);
    const runs = this.findRuns(count);
    const { order, sorted, fromEnd, runStarts } = this;
    const { rowOffsets, columnIndices, values, symmetric } = this.matrix;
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

  /** It is expected so many places into its row. */
  private addEntry(row: number, column: number, entry: number, expected = 0): void {
    if (entry === 0) return;
    const { rowOffsets, columnIndices, values } = this.matrix;
    const start = rowOffsets[row];
    const end = rowOffsets[row + 1];
    const isThere = start + expected < end && columnIndices[start + expected] === column;
    const at = isThere ? start + expected : findColumn(columnIndices, start, end, column);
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

  /** Insertion sort of every `step`-th unknown that exists. Returns how many do. */
  private sort(unknowns: ArrayLike<number>, step: number): number {
    if (this.order.length < unknowns.length) {
      this.order = new Int32Array(unknowns.length);
      this.sorted = new Int32Array(unknowns.length);
      this.runStarts = new Int32Array(unknowns.length + 1);
      this.fromEnd = new Int32Array(unknowns.length).fill(1);
    }
    const { order, sorted } = this;
    let count = 0;
    for (let k = 0; k < unknowns.length; k += step) {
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

function areTriples(unknowns: ArrayLike<number>): boolean {
  if (unknowns.length % 3 !== 0) return false;
  for (let k = 0; k < unknowns.length; k += 3) {
    const first = unknowns[k];
    if (first < 0 || unknowns[k + 1] !== first + 1 || unknowns[k + 2] !== first + 2) return false;
  }
  return true;
}

function hasTriple(columns: Int32Array, at: number, first: number): boolean {
  return columns[at] === first && columns[at + 2] === first + 2;
}

function addTriple(values: Float64Array, at: number, block: ArrayLike<number>, source: number): void {
  values[at] += block[source];
  values[at + 1] += block[source + 1];
  values[at + 2] += block[source + 2];
}
