import { multiply } from "@fe/linalg";
import { addScaled, type Residual, type State, StepFailure, type System } from "@fe/model";
import { gatherConditions } from "./conditions.ts";
import type { Convergence, Imbalance } from "./convergence.ts";
import { correct } from "./correction.ts";
import type { Lineariser } from "./linearisation.ts";

/** What the steps of one solution share. */
export interface Equations {
  readonly system: System;
  readonly lineariser: Lineariser;
  readonly convergence: Convergence;
}

const MOST_ITERATIONS = 100;

/** Statuses may take this many iterations to settle before the residual falls again. */
const PATIENCE = 12;

/**
 * Brings `state.values` to equilibrium in place, and yields after each iteration. Returns the last residual, or throws
 * a StepFailure.
 */
export function* newton({ system, lineariser, convergence }: Equations, state: State): Generator<Imbalance, Residual> {
  const { basis } = system.reduction;
  const evaluate = () => {
    const settled = system.update(state);
    const conditions = gatherConditions(system.inequalities(), basis);
    return { settled, conditions, residual: system.residual(state) };
  };
  let trial = evaluate();
  let [best, bestAt] = [Infinity, 0];

  for (let iteration = 1; ; iteration++) {
    const linear = lineariser.at(state);
    // Prescribed values enter through the tangent, so that the whole body follows them and not one layer of cells.
    const increment = iteration === 1 ? system.reduction.lift(state) : new Float64Array(basis.rows);
    const forces = trial.residual.values.map((value) => -value);
    if (iteration === 1) {
      addScaled(forces, -1, multiply(linear.tangent, increment));
      convergence.begin(forces, linear);
    }
    addScaled(increment, 1, linear.solve(forces));
    if (trial.conditions) correct(trial.conditions, linear.factors, basis, increment);
    system.advance(state.values, increment);

    trial = evaluate();
    const imbalance = convergence.measure(state, trial.residual, trial.conditions, linear);
    yield imbalance;
    if (trial.settled && convergence.accepts(imbalance)) return trial.residual;
    if (imbalance.error < 0.9 * best) [best, bestAt] = [imbalance.error, iteration];
    if (Number.isNaN(imbalance.error) || iteration === MOST_ITERATIONS || iteration > bestAt + PATIENCE) {
      throw new StepFailure(`the residual stays largest at ${system.model.unknowns.describe(imbalance.worst)}`);
    }
  }
}
