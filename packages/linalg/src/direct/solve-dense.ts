import { sequence } from "../matrix/offsets.ts";
import type { Factors } from "./factors.ts";
import { substitute } from "./substitute.ts";

/** Overwrites each vector b with A⁻¹ b. */
export function solveInPlace(factors: Factors, vectors: readonly Float64Array[]): void {
  const { places, parents } = factors.fronts;
  const { rows, columns } = factors.scaling;
  const everyFront = sequence(parents.length);
  substitute(factors, {
    count: vectors.length,
    forwardFronts: () => everyFront,
    backwardFronts: everyFront,
    load(loads, width, first, end) {
      for (let row = 0; row < places.length; row++) {
        const start = places[row] * width - first;
        for (let index = first; index < end; index++) loads[start + index] = rows[row] * vectors[index][row];
      }
    },
    unload(solutions, width, first, end) {
      for (let row = 0; row < places.length; row++) {
        const start = places[row] * width - first;
        for (let index = first; index < end; index++) vectors[index][row] = columns[row] * solutions[start + index];
      }
    },
  });
}
