import type { Graph } from "../graph.ts";

/** The sides of a partition are 0 and 1, and no edge joins them. */
export const SEPARATOR = 2;

export interface Partition {
  /** 0, 1 or `SEPARATOR` for each vertex. */
  readonly sides: Uint8Array;
  /** The weight of each of the three. */
  readonly totals: Int32Array;
}

export function partitionOf({ size, weights }: Graph, sides: Uint8Array): Partition {
  const totals = new Int32Array(3);
  for (let vertex = 0; vertex < size; vertex++) totals[sides[vertex]] += weights[vertex];
  return { sides, totals };
}

/** Sides more uneven than this are penalised: peeling off specks would make the dissection quadratic. */
const UNEVEN = 4;

/** The separator's weight for each pair of vertices that it separates. Mild imbalance costs little, as it should. */
export function cost(first: number, second: number, separator: number): number {
  const ratio = Math.max(first, second) / Math.min(first, second);
  return (separator / (first * second)) * (ratio > UNEVEN ? ratio / UNEVEN : 1);
}

export function costOf({ totals }: Partition): number {
  return cost(totals[0], totals[1], totals[SEPARATOR]);
}
