import type { FrontTree } from "./fronts.ts";

/** The lanes may differ by this much. Evening them out further would leave more to the trunk. */
const UNEVEN = 1.1;
const MOST_SUBTREES_PER_LANE = 8;

/**
 * Splits the fronts for a solve with few right-hand sides: first comes the trunk, whose fronts are taken in turn, and
 * then a lane of whole subtrees for each thread. Every list is increasing.
 */
export function splitIntoLanes({ parents, ownedOffsets, borderOffsets }: FrontTree, threads: number): Int32Array[] {
  const work = new Float64Array(parents.length);
  const children = Array.from(parents, (): number[] => []);
  let roots: number[] = [];
  parents.forEach((parent, front) => {
    const owned = ownedOffsets[front + 1] - ownedOffsets[front];
    work[front] += owned * (owned / 2 + borderOffsets[front + 1] - borderOffsets[front]);
    if (parent >= 0) work[parent] += work[front];
    (parent < 0 ? roots : children[parent]).push(front);
  });

  const laneOf = new Int32Array(parents.length);
  for (let splits = 0; ; splits++) {
    const loads: number[] = Array(threads).fill(0);
    for (const root of roots.sort((a, b) => work[b] - work[a])) {
      const lane = loads.indexOf(Math.min(...loads));
      loads[lane] += work[root];
      laneOf[root] = lane + 1;
    }
    const even = Math.max(...loads) <= UNEVEN * Math.min(...loads);
    if (even || children[roots[0]].length === 0 || splits > MOST_SUBTREES_PER_LANE * threads) break;
    laneOf[roots[0]] = 0;
    roots = [...roots.slice(1), ...children[roots[0]]];
  }
  for (let front = parents.length - 1; front >= 0; front--) laneOf[front] ||= laneOf[parents[front]] ?? 0;
  const all = laneOf.map((_, front) => front);
  return Array.from({ length: threads + 1 }, (_, lane) => all.filter((front) => laneOf[front] === lane));
}
