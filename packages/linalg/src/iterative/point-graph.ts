import type { Layout } from "../linear-solver.ts";
import { accumulate } from "../matrix/offsets.ts";
import type { SparsePattern } from "../sparse-matrix.ts";

/** Which points of a layout a matrix couples, directly or through one multiplier. Each row is sorted, and has itself. */
export interface PointGraph {
  readonly size: number;
  readonly offsets: Int32Array;
  readonly columns: Int32Array;
}

export function pointGraph(
  { rows, rowOffsets, columnIndices }: SparsePattern,
  { slots, coordinates }: Layout,
): PointGraph {
  const size = coordinates.length / 3;
  const pointOf = slots.map((slot) => (slot < 0 ? -1 : slot / 3));
  const seenFrom = new Int32Array(size).fill(-1);
  const [firsts, seconds] = [Array.from(seenFrom.keys()), Array.from(seenFrom.keys())];
  const around = new Map<number, Set<number>>();
  const meet = (multiplier: number, point: number) =>
    around.set(multiplier, (around.get(multiplier) ?? new Set<number>()).add(point));
  const link = (p: number, q: number) => {
    if (seenFrom[q] === p || p === q) return;
    seenFrom[q] = p;
    firsts.push(p);
    seconds.push(q);
  };
  for (let row = 0; row < rows; row++) {
    const p = pointOf[row];
    for (let k = rowOffsets[row], end = rowOffsets[row + 1]; k < end; k++) {
      const q = pointOf[columnIndices[k]];
      if (p >= 0 && q >= 0) link(p, q);
      else if (p >= 0) meet(columnIndices[k], p);
      else if (q >= 0) meet(row, q);
    }
  }
  for (const points of around.values()) for (const p of points) for (const q of points) if (p < q) link(p, q);

  const starts = new Int32Array(size + 1);
  for (let e = 0; e < firsts.length; e++) {
    starts[firsts[e] + 1]++;
    starts[seconds[e] + 1]++;
  }
  accumulate(starts);
  const [columns, next] = [new Int32Array(starts[size]), starts.slice()];
  for (let e = 0; e < firsts.length; e++) {
    columns[next[firsts[e]]++] = seconds[e];
    columns[next[seconds[e]]++] = firsts[e];
  }
  const offsets = new Int32Array(size + 1);
  for (let p = 0, end = 0; p < size; offsets[++p] = end) {
    columns.subarray(starts[p], starts[p + 1]).sort();
    for (let k = starts[p]; k < starts[p + 1]; k++)
      if (end === offsets[p] || columns[end - 1] !== columns[k]) columns[end++] = columns[k];
  }
  return { size, offsets, columns: columns.subarray(0, offsets[size]) };
}

/**
 * Guesses the flops and the entries of a symmetric factorisation, at a hundredth of the price of an ordering. The fronts of
 * a search through each body are its cross-sections, and a cube with s unknowns in one takes 6 s³ flops and 9 s² entries.
 */
export function guessFactors({ size, offsets, columns }: PointGraph): { flops: number; entries: number } {
  const [depths, queue] = [new Int32Array(size).fill(-1), new Int32Array(size)];
  const guess = { flops: 0, entries: 0 };
  for (let seed = 0; seed < size; seed++) {
    if (depths[seed] >= 0) continue;
    [queue[0], depths[seed]] = [seed, 0];
    let [end, separating] = [1, 0];
    for (let head = 0; head < end; head++) {
      const p = queue[head];
      let leads = 0;
      for (let k = offsets[p]; k < offsets[p + 1]; k++) {
        const q = columns[k];
        if (depths[q] < 0) [queue[end++], depths[q]] = [q, depths[p] + 1];
        if (depths[q] > depths[p]) leads = 1;
      }
      separating += leads;
    }
    const width = separating / (depths[queue[end - 1]] || 1);
    const cubes = Math.max(1, Math.sqrt(end / (width ** 1.5 || end)));
    guess.flops += 6 * (3 * width) ** 3 * cubes;
    guess.entries += 9 * (3 * width) ** 2 * cubes;
  }
  return guess;
}
