import type { FrontTree } from "./fronts.ts";

/** Many small tasks keep the threads close together in the tree, and so keep few contributions alive. */
const TASKS_PER_THREAD = 32;

/** The first and last front of disjoint subtrees that hold every leaf, each small enough for one thread. */
export function splitIntoSubtrees({ parents, ownedOffsets, borderOffsets }: FrontTree, threads: number): Int32Array {
  const work = new Float64Array(parents.length);
  const sizes = new Int32Array(parents.length).fill(1);
  let total = 0;
  for (let front = 0; front < parents.length; front++) {
    const owned = ownedOffsets[front + 1] - ownedOffsets[front];
    const border = borderOffsets[front + 1] - borderOffsets[front];
    work[front] += ((owned + border) ** 3 - border ** 3) / 3;
    if (parents[front] < 0) total += work[front];
    else {
      work[parents[front]] += work[front];
      sizes[parents[front]] += sizes[front];
    }
  }
  const limit = threads > 1 ? total / (TASKS_PER_THREAD * threads) : total;
  const bounds: number[] = [];
  for (let front = 0; front < parents.length; front++) {
    const isWhole = work[front] <= limit || sizes[front] === 1;
    if (isWhole && (parents[front] < 0 || work[parents[front]] > limit)) bounds.push(front - sizes[front] + 1, front);
  }
  return Int32Array.from(bounds);
}
