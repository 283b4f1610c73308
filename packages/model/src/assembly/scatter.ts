import type { SparseMatrix } from "@fe/linalg";
import type { Couplings, TangentSink } from "../term.ts";
import { findColumn } from "./pattern.ts";

const MOST_LEADING = 4;

/**
 * Adds dense blocks to a sparse matrix. A block's sorted unknowns come in runs, which mostly lie in a row as they did
 * in the row before. So no map of positions has to be stored, and terms may couple what they like from call to call.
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
    const lead = leadOf(unknowns);
    const triples = lead > MOST_LEADING || 2 * lead > unknowns.length ? 0 : this.sort(unknowns, lead, 3);
    if (triples > 0 && !this.overlap(triples)) this.addTriples(unknowns, block, lead, triples);
    else this.addRuns(unknowns, block);
    if (this.lacking.length > lacked) this.misfits.push({ size: unknowns.length, unknowns: Int32Array.from(unknowns) });
  }

  /**
   * Most nodes have three unknowns in a row, and their 3 × 3 blocks lie equally far from the ends of their rows. The
   * first few unknowns, which `lead` those, go one by one.
   */
  private addTriples(unknowns: ArrayLike<number>, block: ArrayLike<number>, lead: number, count: number): void {
    const size = unknowns.length;
    for (let i = 0; i < lead; i++) this.addCross(unknowns, block, i);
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
          columnIndices[at] === column &&
          columnIndices[at + 2] === column + 2 &&
          columnIndices[at + second] === column &&
          columnIndices[at + second + 2] === column + 2 &&
          columnIndices[at + third] === column &&
          columnIndices[at + third + 2] === column + 2
        ) {
          for (let k = 0, from = source, to = at; k < 3; from += size, to = at + (k++ === 0 ? second : third)) {
            values[to] += block[from];
            values[to + 1] += block[from + 1];
            values[to + 2] += block[from + 2];
          }
        } else {
          for (let k = 0; k < 3; k++)
            for (let l = 0; l < 3; l++) this.addEntry(row + k, column + l, block[source + k * size + l]);
        }
      }
    }
  }

  /** Whether any of the sorted triples shares a part of another. */
  private overlap(count: number): boolean {
    const { sorted } = this;
    for (let k = 1; k < count; k++) if (sorted[k] > sorted[k - 1] && sorted[k] < sorted[k - 1] + 3) return true;
    return false;
  }

  /** Adds the row and the column of one unknown, from the diagonal on. */
  private addCross(unknowns: ArrayLike<number>, block: ArrayLike<number>, i: number): void {
    const size = unknowns.length;
    const { symmetric } = this.matrix;
    const own = unknowns[i];
    for (let j = i; own >= 0 && j < size; j++) {
      const other = unknowns[j];
      if (other >= (symmetric ? own : 0)) this.addEntry(own, other, block[i * size + j]);
      if (j > i && other >= 0 && !(symmetric && other > own)) this.addEntry(other, own, block[j * size + i]);
    }
  }

  private addRuns(unknowns: ArrayLike<number>, block: ArrayLike<number>): void {
    const size = unknowns.length;
    const count = this.sort(unknowns, 0, 1);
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

  /**
   * Splits the sorted unknowns where they, or their places in the block, do not follow one another. Counts the runs.
   */
  private findRuns(count: number): number {
    const { order, sorted, runStarts } = this;
    let runs = 0;
    for (let j = 0; j < count; j++)
      if (j === 0 || sorted[j] !== sorted[j - 1] + 1 || order[j] !== order[j - 1] + 1) runStarts[runs++] = j;
    runStarts[runs] = count;
    return runs;
  }

  /** Insertion sort of every `step`-th unknown from the `first` on that exists. Returns how many do. */
  private sort(unknowns: ArrayLike<number>, first: number, step: number): number {
    if (this.order.length < unknowns.length) {
      this.order = new Int32Array(unknowns.length);
      this.sorted = new Int32Array(unknowns.length);
      this.runStarts = new Int32Array(unknowns.length + 1);
      this.fromEnd = new Int32Array(unknowns.length).fill(1);
    }
    const { order, sorted } = this;
    let count = 0;
    for (let k = first; k < unknowns.length; k += step) {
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

/** How many unknowns come before the triples that end a list. */
function leadOf(unknowns: ArrayLike<number>): number {
  let lead = unknowns.length;
  for (; lead >= 3; lead -= 3) {
    const first = unknowns[lead - 3];
    if (first < 0 || unknowns[lead - 2] !== first + 1 || unknowns[lead - 1] !== first + 2) break;
  }
  return lead;
}
