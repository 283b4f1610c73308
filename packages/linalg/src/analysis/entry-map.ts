import { accumulate } from "../matrix/offsets.ts";
import type { SparsePattern } from "../sparse-matrix.ts";
import { type FrontTree, numberRows } from "./fronts.ts";

/** Where the entries of the matrix go. Each belongs to the earlier of its row and column. */
export interface EntryMap {
  /** Place j brings in the entries from `offsets[j]` up to `offsets[j + 1]`. */
  readonly offsets: Int32Array;
  /** The entry's row in the front of j, or `~column` for an entry right of the diagonal. */
  readonly rows: Int32Array;
  /** The entry's index in the pattern. */
  readonly sources: Int32Array;
}

/** Fills a map whose arrays the caller provides, so that they can lie in the kernels' memory. */
export function mapEntries(pattern: SparsePattern, fronts: FrontTree, { offsets, rows, sources }: EntryMap): void {
  const { rows: size, rowOffsets, columnIndices, symmetric } = pattern;
  const { places, ownedOffsets } = fronts;
  offsets.fill(0);
  for (let row = 0; row < size; row++) {
    for (let entry = rowOffsets[row], end = rowOffsets[row + 1]; entry < end; entry++) {
      offsets[Math.min(places[row], places[columnIndices[entry]]) + 1]++;
    }
  }
  accumulate(offsets);
  const next = offsets.slice();
  for (let row = 0; row < size; row++) {
    const i = places[row];
    for (let entry = rowOffsets[row], end = rowOffsets[row + 1]; entry < end; entry++) {
      const j = places[columnIndices[entry]];
      const target = next[Math.min(i, j)]++;
      rows[target] = i >= j ? i : symmetric ? j : ~j;
      sources[target] = entry;
    }
  }
  const rowsInFront = new Int32Array(size);
  for (let front = 0; front < fronts.parents.length; front++) {
    numberRows(fronts, front, rowsInFront);
    for (let entry = offsets[ownedOffsets[front]], end = offsets[ownedOffsets[front + 1]]; entry < end; entry++) {
      rows[entry] = rows[entry] >= 0 ? rowsInFront[rows[entry]] : ~rowsInFront[~rows[entry]];
    }
  }
}
