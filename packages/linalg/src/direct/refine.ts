import type { Factors } from "./factors.ts";
import { solveInPlace } from "./solve-dense.ts";

const MOST_STEPS = 5;
/** Summing the terms of one row can round by this much, so a smaller backward error is not worth a solve. */
const ATTAINABLE = 32 * Number.EPSILON;
/** An equation whose terms are all this far below the largest unknown may hold nothing but round-off. */
const NEGLIGIBLE = Math.sqrt(Number.EPSILON);

/** Improves each solution while its backward error is above round-off and at least halves, and never worsens one. */
export function refine(factors: Factors, loads: readonly Float64Array[], solutions: readonly Float64Array[]): void {
  let open = solutions
    .map((solution, index) => {
      const residual = new Float64Array(solution.length);
      return {
        load: loads[index],
        solution,
        residual,
        error: backwardError(factors, loads[index], solution, residual),
      };
    })
    .filter(({ error }) => error > ATTAINABLE);
  for (let step = 0; step < MOST_STEPS && open.length > 0; step++) {
    solveInPlace(
      factors,
      open.map(({ residual }) => residual),
    );
    open = open.filter((system) => {
      const { load, solution, residual, error } = system;
      const improved = solution.map((value, row) => value + residual[row]);
      system.error = backwardError(factors, load, improved, residual);
      if (system.error < error) solution.set(improved);
      return system.error > ATTAINABLE && system.error < error / 2;
    });
  }
}

/** Writes r = b − A x, and returns the largest |rᵢ| / (|A| |x| + |b|)ᵢ, which no change of units affects. */
function backwardError(factors: Factors, load: Float64Array, solution: Float64Array, residual: Float64Array): number {
  const { rows, rowOffsets, columnIndices, values, symmetric } = factors.matrix;
  const { scaling } = factors;
  const sizes = new Float64Array(rows);
  residual.set(load);
  let largestScaled = 0;
  for (let row = 0; row < rows; row++) {
    const own = solution[row];
    let sum = 0;
    let size = Math.abs(load[row]);
    for (let entry = rowOffsets[row], end = rowOffsets[row + 1]; entry < end; entry++) {
      const column = columnIndices[entry];
      const term = values[entry] * solution[column];
      sum += term;
      size += Math.abs(term);
      if (!symmetric || column === row) continue;
      residual[column] -= values[entry] * own;
      sizes[column] += Math.abs(values[entry] * own);
    }
    residual[row] -= sum;
    sizes[row] += size;
    largestScaled = Math.max(largestScaled, Math.abs(own) / scaling.columns[row]);
  }
  for (const row of factors.nullEquations) residual[row] = 0;
  let error = 0;
  for (let row = 0; row < rows; row++) {
    const size = sizes[row] + (NEGLIGIBLE * largestScaled) / scaling.rows[row];
    if (residual[row] !== 0) error = Math.max(error, Math.abs(residual[row]) / size);
  }
  return error;
}
