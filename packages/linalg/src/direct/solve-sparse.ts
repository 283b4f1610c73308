import type { FrontTree } from "../analysis/fronts.ts";
import { sequence } from "../matrix/offsets.ts";
import type { SparseMatrix } from "../sparse-matrix.ts";
import type { Factors } from "./factors.ts";
import { substitute } from "./substitute.ts";

/**
 * The `wanted` entries of A⁻¹ b for each row b of an unsymmetric `rightHandSides`. A load spreads only to the fronts
 * above its own, and an unknown depends only on those above its own, so all others are skipped.
 */
export function solveSparse(factors: Factors, rightHandSides: SparseMatrix, wanted: Int32Array): Float64Array {
  const { rows: count, rowOffsets, columnIndices, values } = rightHandSides;
  const { places } = factors.fronts;
  const { rows, columns } = factors.scaling;
  const result = new Float64Array(count * wanted.length);
  const paths = new Paths(factors.fronts);

  // Right-hand sides that start close together in the tree share most of their path, so they share a batch.
  const starts = new Int32Array(count).fill(places.length);
  for (let side = 0; side < count; side++) {
    for (let entry = rowOffsets[side]; entry < rowOffsets[side + 1]; entry++) {
      starts[side] = Math.min(starts[side], places[columnIndices[entry]]);
    }
  }
  const sides = sequence(count).sort((a, b) => starts[a] - starts[b]);

  for (const unknown of wanted) paths.add(unknown);
  substitute(factors, {
    count,
    backwardFronts: paths.take(),
    forwardFronts(first, end) {
      for (const side of sides.subarray(first, end)) {
        for (let entry = rowOffsets[side]; entry < rowOffsets[side + 1]; entry++) paths.add(columnIndices[entry]);
      }
      return paths.take();
    },
    load(loads, width, first, end) {
      for (let index = first; index < end; index++) {
        for (let entry = rowOffsets[sides[index]]; entry < rowOffsets[sides[index] + 1]; entry++) {
          const row = columnIndices[entry];
          loads[places[row] * width + index - first] = rows[row] * values[entry];
        }
      }
    },
    unload(solutions, width, first, end) {
      for (let entry = 0; entry < wanted.length; entry++) {
        const start = places[wanted[entry]] * width - first;
        const scale = columns[wanted[entry]];
        for (let index = first; index < end; index++) {
          result[sides[index] * wanted.length + entry] = scale * solutions[start + index];
        }
      }
    },
  });
  return result;
}

/** Gathers the fronts on the paths from some unknowns to the root. */
class Paths {
  private readonly fronts: FrontTree;
  private readonly visited: Uint8Array;
  private found: number[] = [];

  constructor(fronts: FrontTree) {
    this.fronts = fronts;
    this.visited = new Uint8Array(fronts.parents.length);
  }

  add(unknown: number): void {
    const { parents, places, ownedOffsets } = this.fronts;
    let front = 0;
    for (let end = parents.length; end - front > 1; ) {
      const middle = (front + end) >> 1;
      if (ownedOffsets[middle] <= places[unknown]) front = middle;
      else end = middle;
    }
    for (; front >= 0 && !this.visited[front]; front = parents[front]) {
      this.visited[front] = 1;
      this.found.push(front);
    }
  }

  /** Returns the fronts in increasing order, and starts afresh. */
  take(): Int32Array {
    const fronts = Int32Array.from(this.found).sort();
    for (const front of fronts) this.visited[front] = 0;
    this.found = [];
    return fronts;
  }
}
