import type { SparseMatrix, SparsePattern } from "@fe/linalg";
import type { Couplings, Term } from "../term.ts";

/** The pattern that holds the diagonal and every block of the couplings. */
export function patternOf(size: number, couplings: readonly Couplings[], symmetric: boolean): SparsePattern {
  const { members, blockOffsets } = concatenate(couplings);
  const { offsets, blocks } = blocksAtUnknowns(size, members, blockOffsets);
  const rowOffsets = new Int32Array(size + 1);
  // Room for the rows of linear volumes. Pages that stay unwritten cost nothing.
  let columns = new Int32Array((symmetric ? 48 : 96) * size);
  const seenFrom = new Int32Array(size).fill(-1);
  const neighbours = new Int32Array(size);
  let count = 0;

  for (let row = 0; row < size; row++) {
    // The unknowns of one node lie in the same blocks, so they share one sorted list of neighbours.
    if (!sameBlocksAsBefore(row, offsets, blocks)) {
      count = 0;
      neighbours[count++] = row;
      seenFrom[row] = row;
      for (let k = offsets[row]; k < offsets[row + 1]; k++) {
        for (let m = blockOffsets[blocks[k]]; m < blockOffsets[blocks[k] + 1]; m++) {
          const column = members[m];
          if (column < (symmetric ? row : 0) || seenFrom[column] === row) continue;
          seenFrom[column] = row;
          neighbours[count++] = column;
        }
      }
      neighbours.subarray(0, count).sort();
    }
    let end = rowOffsets[row];
    if (end + count > columns.length) {
      const grown = new Int32Array(2 * (end + count));
      grown.set(columns);
      columns = grown;
    }
    for (let k = 0; k < count; k++) if (!symmetric || neighbours[k] >= row) columns[end++] = neighbours[k];
    rowOffsets[row + 1] = end;
  }
  return { rows: size, columns: size, rowOffsets, columnIndices: columns.subarray(0, rowOffsets[size]), symmetric };
}

export function patternOfTerms(size: number, terms: readonly Term[], symmetric: boolean): SparsePattern {
  return patternOf(size, couplingsOf(terms), symmetric);
}

export function couplingsOf(terms: readonly Term[]): Couplings[] {
  return terms.flatMap((term) => term.couplings?.() ?? []);
}

function concatenate(couplings: readonly Couplings[]) {
  const members = new Int32Array(couplings.reduce((sum, { unknowns }) => sum + unknowns.length, 0));
  const blockOffsets = [0];
  let start = 0;
  for (const { size, unknowns } of couplings) {
    members.set(unknowns, start);
    for (let end = size; end <= unknowns.length && size > 0; end += size) blockOffsets.push(start + end);
    start += unknowns.length;
  }
  return { members, blockOffsets };
}

function blocksAtUnknowns(size: number, members: Int32Array, blockOffsets: readonly number[]) {
  const offsets = new Int32Array(size + 1);
  for (let m = 0; m < members.length; m++) if (members[m] >= 0) offsets[members[m] + 1]++;
  for (let i = 0; i < size; i++) offsets[i + 1] += offsets[i];
  const next = offsets.slice(0, size);
  const blocks = new Int32Array(offsets[size]);
  for (let block = 0; block + 1 < blockOffsets.length; block++) {
    for (let m = blockOffsets[block]; m < blockOffsets[block + 1]; m++) {
      if (members[m] >= 0) blocks[next[members[m]]++] = block;
    }
  }
  return { offsets, blocks };
}

function sameBlocksAsBefore(row: number, offsets: Int32Array, blocks: Int32Array): boolean {
  const count = offsets[row + 1] - offsets[row];
  if (row === 0 || count === 0 || count !== offsets[row] - offsets[row - 1]) return false;
  for (let k = offsets[row]; k < offsets[row + 1]; k++) if (blocks[k] !== blocks[k - count]) return false;
  return true;
}

/** The position of `column` among the sorted `columns[from..end)`, or −1. It is quickest when that is `from`. */
export function findColumn(columns: Int32Array, from: number, end: number, column: number): number {
  if (from < end && columns[from] === column) return from;
  let [low, high] = [from, end];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (columns[middle] < column) low = middle + 1;
    else high = middle;
  }
  return low < end && columns[low] === column ? low : -1;
}

/** The entries of two patterns together; of the first, only those that are `kept`. */
export function unionOf(first: SparsePattern, second: SparsePattern, kept?: (entry: number) => boolean): SparsePattern {
  const { rows, symmetric } = first;
  const [ours, theirs] = [first.columnIndices, second.columnIndices];
  const rowOffsets = new Int32Array(rows + 1);
  const columns = new Int32Array(ours.length + theirs.length);
  let count = 0;
  for (let row = 0; row < rows; row++) {
    const end = second.rowOffsets[row + 1];
    let j = second.rowOffsets[row];
    for (let i = first.rowOffsets[row]; i < first.rowOffsets[row + 1]; i++) {
      while (j < end && theirs[j] < ours[i]) columns[count++] = theirs[j++];
      if (!(j < end && theirs[j] === ours[i]) && (!kept || kept(i))) columns[count++] = ours[i];
    }
    while (j < end) columns[count++] = theirs[j++];
    rowOffsets[row + 1] = count;
  }
  return { rows, columns: rows, rowOffsets, columnIndices: columns.subarray(0, count), symmetric };
}

/** A matrix on a pattern, which must hold every entry of `source` that is not zero. Without one it is empty. */
export function entriesOn(pattern: SparsePattern, source?: SparseMatrix): SparseMatrix {
  const { rowOffsets, columnIndices } = pattern;
  // A fresh page that is first read and then written is faulted in twice.
  const values = new Float64Array(columnIndices.length).fill(0);
  if (!source) return { ...pattern, values };
  const { rowOffsets: starts, columnIndices: columns, values: entries } = source;
  for (let row = 0; row < pattern.rows; row++) {
    for (let k = starts[row], at = rowOffsets[row], end = starts[row + 1]; k < end; k++) {
      if (entries[k] === 0) continue;
      while (columnIndices[at] < columns[k]) at++;
      values[at] = entries[k];
    }
  }
  return { ...pattern, values };
}
