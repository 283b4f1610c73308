import { InputError, type Probe, type ResultField } from "@fe/model";
import type { Result, Step } from "@fe/nonlinear";

/**
 * Its first step is the state that the modes are about. The others are the modes, and have their number as their time.
 */
export interface ModalResult extends Pick<Result, "steps" | "stats"> {
  readonly modes: readonly Step[];
  /** Modes count from 1, which is the default. */
  field(name: string, mode?: number): ResultField;
  probe(probe: Probe & { readonly mode?: number }): number;
}

export function modalResult({ steps, stats }: Result): ModalResult {
  const modes = steps.slice(1);
  const at = (mode = 1) => {
    if (!modes[mode - 1]) throw new InputError(`there is no mode ${mode}: ${modes.length} were found`);
    return modes[mode - 1];
  };
  return {
    steps,
    stats,
    modes,
    field: (name, mode) => at(mode).field(name),
    probe: (probe) => at(probe.mode).probe(probe),
  };
}
