import type { Layout } from "../linear-solver.ts";
import { groupByKey } from "../matrix/offsets.ts";
import type { SparsePattern } from "../sparse-matrix.ts";

/**
 * Which points of a layout a matrix couples, directly or through one multiplier. Each row is sorted, and has itself.
 */
export interface PointGraph {
  readonly size: number;
  readonly offsets: Int32Array;
  readonly columns: Int32Array;
  /** The entries of the matrix that have a multiplier: the row and the index of each. */
  readonly border: readonly number[];
}

export function pointGraph(
  { rows, rowOffsets, columnIndices }: SparsePattern,
  { slots, coordinates }: Layout,
): PointGraph {
  const size = coordinates.length / 3;
  const pointOf = slots.map((slot) => (slot < 0 ? -1 : slot / 3));
  const links = new Links(size, (columnIndices.length >> 2) + size);
  const border: number[] = [];
  for (let p = 0; p < size; p++) links.add(p, p);
  for (let row = 0; row < rows; row++) {
    const p = pointOf[row];
    for (let k = rowOffsets[row], end = rowOffsets[row + 1]; k < end; k++) {
      const q = pointOf[columnIndices[k]];
      if (p >= 0 && q >= 0) links.add(p, q);
      else border.push(row, k);
    }
  }
  const around = new Map<number, Set<number>>();
  for (let n = 0; n < border.length; n += 2) {
    const [row, column] = [border[n], columnIndices[border[n + 1]]];
    const [multiplier, point] = pointOf[row] < 0 ? [row, pointOf[column]] : [column, pointOf[row]];
    if (point >= 0) around.set(multiplier, (around.get(multiplier) ?? new Set<number>()).add(point));
  }
  let last = new Set<number>();
  for (const set of around.values()) {
    // The multipliers of one contact point share their points.
    const points = [...set];
    if (points.every((p) => last.has(p))) continue;
    for (const p of points) for (const q of points) if (p < q) links.add(p, q);
    last = set;
  }
  return { size, ...links.sorted(), border };
}

/** The edges of a graph, in any order, and perhaps repeated. */
class Links {
  private ends: Int32Array;
  private count = 0;
  private readonly seenFrom: Int32Array;

  constructor(size: number, room: number) {
    this.seenFrom = new Int32Array(size).fill(-1);
    this.ends = new Int32Array(2 * room);
  }

  add(p: number, q: number): void {
    if (this.seenFrom[q] === p) return;
    this.seenFrom[q] = p;
    if (this.count === this.ends.length) {
      const grown = new Int32Array(2 * this.count);
      grown.set(this.ends);
      this.ends = grown;
    }
    this.ends[this.count++] = p;
    this.ends[this.count++] = q;
  }

  /** Points that are taken in turn reach each of their neighbours' rows in order, and repeats follow one another. */
  sorted(): Pick<PointGraph, "offsets" | "columns"> {
    const { ends, count, seenFrom } = this;
    const size = seenFrom.length;
    const { offsets: starts, items } = groupByKey(ends.subarray(0, count), size);
    const [columns, next] = [new Int32Array(count), starts.slice()];
    seenFrom.fill(-1);
    for (let p = 0; p < size; p++) {
      for (let k = starts[p]; k < starts[p + 1]; k++) {
        const q = ends[items[k] ^ 1];
        if (seenFrom[q] !== p) columns[next[q]++] = p;
        seenFrom[q] = p;
      }
    }
    const offsets = new Int32Array(size + 1);
    for (let p = 0, end = 0; p < size; offsets[++p] = end)
      for (let k = starts[p]; k < next[p]; k++) columns[end++] = columns[k];
    return { offsets, columns: columns.subarray(0, offsets[size]) };
  }
}

/**
 * Guesses the flops and the entries of a symmetric factorisation, at a hundredth of the price of an ordering. The
 * fronts of a search through each body are its cross-sections, and a cube with s unknowns in one takes 6 s³ flops and 9
 * s² entries.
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
