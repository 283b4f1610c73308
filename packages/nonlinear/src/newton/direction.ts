import { multiply } from "@fe/linalg";
import { addScaled, largestMagnitude, type System } from "@fe/model/internal";
import type { Control } from "../control/control.ts";
import { corrector } from "./correction.ts";
import type { Linearisation } from "./linearisation.ts";
import type { Direction, Trial } from "./trial.ts";

export interface NewtonDirection extends Direction {
  /** The size of the unbalanced forces that it answers. */
  readonly load: number;
  /** Hands the inequalities their new forces. */
  adopt(share: number): void;
}

/**
 * The Newton increment at a fixed load. `lift` is what supports and links still lack. It enters through the tangent, so
 * that the whole body follows it and not one layer of cells.
 */
export function underLoad(
  system: System,
  trial: Trial,
  linear: Linearisation,
  { lift, accuracy }: { lift?: Float64Array; accuracy: number },
): NewtonDirection {
  const { increment, load } = respond(linear, accuracy, trial.residual.values, lift);
  return { ...corrector(trial.conditions, linear, system.reduction.basis)(increment), loadFactor: 0, load };
}

/** The Newton increment, together with the change of the load factor that a control asks for. */
export function underControl(
  system: System,
  trial: Trial,
  linear: Linearisation,
  { control, accuracy }: { control: Control; accuracy: number },
): NewtonDirection {
  const { state, residual } = trial;
  const { reduction } = system;
  const nudge = 1e-6 * (Math.abs(state.loadFactor) || 1);
  const rate = system
    .residual({ ...state, loadFactor: state.loadFactor + nudge })
    .values.map((r, i) => (r - residual.values[i]) / nudge);
  const fixed = respond(linear, accuracy, residual.values, reduction.lift(state));
  const unit = respond(
    linear,
    accuracy,
    rate,
    reduction.lift({ ...state, values: new Float64Array(rate.length), loadFactor: 1 }),
  );

  // Under inequalities the increment is linear in the load factor only piece by piece, so its slope is measured.
  const correct = corrector(trial.conditions, linear, reduction.basis);
  const at = (change: number) => correct(fixed.increment.map((value, i) => value + change * unit.increment[i]));
  const base = at(0).increment;
  const slope = trial.conditions ? at(nudge).increment.map((value, i) => (value - base[i]) / nudge) : unit.increment;
  const loadFactor = control.change(state, base, slope);
  return { ...at(loadFactor), loadFactor, load: Math.max(fixed.load, Math.abs(loadFactor) * unit.load) };
}

function respond(linear: Linearisation, accuracy: number, residual: Float64Array, lift?: Float64Array) {
  const forces = new Float64Array(residual.length);
  addScaled(forces, -1, residual);
  if (lift && largestMagnitude(lift) !== 0) addScaled(forces, -1, multiply(linear.tangent, lift));
  const increment = linear.solve(forces, accuracy);
  if (lift) addScaled(increment, 1, lift);
  return { increment, load: linear.sizeOfForces(forces) };
}
