import type { State } from "@fe/model";

/** A further equation, which makes the load factor an unknown. Time then only counts the way along the path. */
export interface Control {
  /** The change c of the load factor for which the increment `base + c · slope` meets the equation. */
  change(state: State, base: Float64Array, slope: Float64Array): number;
  isMet(state: State): boolean;
  /** Throws a StepFailure if an equilibrium is not the one that continues the path from the load factor `before`. */
  check(state: State, before: number): void;
  /** The multiple of the last step that makes the best guess at the step from this state. */
  stride(state: State): number;
  commit(state: State): void;
  save(): unknown;
  restore(saved: unknown): void;
}
