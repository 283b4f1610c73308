import { accumulate } from "../matrix/offsets.ts";
import type { SparsePattern } from "../sparse-matrix.ts";

/** An undirected graph without loops, with each edge listed at both ends. */
export interface Graph {
  readonly size: number;
  readonly offsets: Int32Array;
  readonly neighbours: Int32Array;
  /** How many unknowns each vertex stands for. */
  readonly weights: Int32Array;
}

/** The graph of A + Aᵀ, with one vertex for each unknown. */
export function graphOf({ rows: size, rowOffsets, columnIndices, symmetric }: SparsePattern): Graph {
  const offsets = new Int32Array(size + 1);
  for (let row = 0; row < size; row++) {
    for (let entry = rowOffsets[row], end = rowOffsets[row + 1]; entry < end; entry++) {
      const column = columnIndices[entry];
      if (column === row) continue;
      offsets[row + 1]++;
      offsets[column + 1]++;
    }
  }
  accumulate(offsets);
  const next = offsets.slice();
  const neighbours = new Int32Array(offsets[size]);
  for (let row = 0; row < size; row++) {
    for (let entry = rowOffsets[row], end = rowOffsets[row + 1]; entry < end; entry++) {
      const column = columnIndices[entry];
      if (column === row) continue;
      neighbours[next[row]++] = column;
      neighbours[next[column]++] = row;
    }
  }
  if (!symmetric) removeRepeats(size, offsets, neighbours);
  return { size, offsets, neighbours, weights: new Int32Array(size).fill(1) };
}

function removeRepeats(size: number, offsets: Int32Array, neighbours: Int32Array): void {
  const seenFrom = new Int32Array(size).fill(-1);
  for (let vertex = 0, edge = 0, kept = 0; vertex < size; vertex++) {
    for (const end = offsets[vertex + 1]; edge < end; edge++) {
      const neighbour = neighbours[edge];
      if (seenFrom[neighbour] !== vertex) neighbours[kept++] = neighbour;
      seenFrom[neighbour] = vertex;
    }
    offsets[vertex + 1] = kept;
  }
}
