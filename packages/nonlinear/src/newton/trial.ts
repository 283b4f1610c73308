import type { State } from "@fe/model";
import { addScaled, type Residual, type System } from "@fe/model/internal";
import { type Conditions, gatherConditions } from "./conditions.ts";

/** A state, and what the terms say about it. */
export interface Trial {
  readonly state: State;
  readonly settled: boolean;
  readonly conditions?: Conditions;
  readonly residual: Residual;
}

/** A change of all unknowns, and of the load factor. */
export interface Direction {
  readonly increment: Float64Array;
  readonly loadFactor: number;
}

export function evaluate(system: System, state: State): Trial {
  const settled = system.update(state);
  const conditions = gatherConditions(system.inequalities(), system.reduction);
  return { state, settled, conditions, residual: system.residual(state) };
}

export function scaled({ increment, loadFactor }: Direction, share: number): Direction {
  const part = new Float64Array(increment.length);
  addScaled(part, share, increment);
  return { increment: part, loadFactor: share * loadFactor };
}

export function moved(state: State, { increment, loadFactor }: Direction): State {
  const values = state.values.slice();
  addScaled(values, 1, increment);
  return { ...state, values, origin: state.values, loadFactor: state.loadFactor + loadFactor };
}
