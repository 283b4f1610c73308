import { multiply } from "../matrix/multiply.ts";
import type { Factors } from "./factors.ts";
import { solveInPlace } from "./solve-dense.ts";

const MOST_STEPS = 5;
/** The rounding of the residual itself is about this large, so a smaller backward error cannot be told from it. */
const ATTAINABLE = 8 * Number.EPSILON;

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

/** Writes r = b − A x, and returns ‖r‖ / (‖x‖ + ‖b‖) in the largest entries of the scaled system, whose ‖A‖ is about 1. */
function backwardError(factors: Factors, load: Float64Array, solution: Float64Array, residual: Float64Array): number {
  const { rows, columns } = factors.scaling;
  multiply(factors.matrix, solution, residual);
  for (const row of factors.nullEquations) residual[row] = load[row];
  let largestResidual = 0;
  let largestTerm = 0;
  for (let row = 0; row < load.length; row++) {
    residual[row] = load[row] - residual[row];
    largestResidual = Math.max(largestResidual, Math.abs(residual[row]) * rows[row]);
    largestTerm = Math.max(largestTerm, Math.abs(solution[row]) / columns[row] + Math.abs(load[row]) * rows[row]);
  }
  return largestResidual === 0 ? 0 : largestResidual / largestTerm;
}
