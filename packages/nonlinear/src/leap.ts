import { extent } from "@fe/mesh";
import { type State, StepFailure } from "@fe/model";
import { largestMagnitude } from "@fe/model/internal";
import type { Equilibrium, Newton } from "./newton/newton.ts";
import { type Direction, scaled } from "./newton/trial.ts";
import type { Run } from "./run.ts";

/** Each leap goes this much farther than the one before. */
const GROWTH = 3;

/**
 * A shell that has reached a peak of its load snaps through to an equilibrium that no small step leads to. The `last`
 * steps before the peak move along the way that it goes, so the iterations are started from ever farther along that.
 */
export async function leap(
  run: Run,
  newton: Newton,
  { time, state, last }: { readonly time: number; readonly state: State; readonly last: Direction },
): Promise<{ value: Equilibrium; iterations: number } | undefined> {
  if (!newton.thin) return undefined;
  const { mesh, unknowns } = run.system.model;
  const isLength = (i: number) => unknowns.isMotion(i) && unknowns.fields[unknowns.fieldOf[i]].isLength;
  const [stride, size] = [largestMagnitude(last.increment.filter((_, i) => isLength(i))), extent(mesh)];
  for (let length = Math.max(GROWTH * stride, 1e-3 * size); stride > 0 && length < size; length *= GROWTH) {
    const guess = scaled({ increment: last.increment, loadFactor: 0 }, length / stride);
    const outcome = await run.attempt(time, newton.solve({ state, guess }));
    if (!(outcome instanceof StepFailure)) return outcome;
  }
  return undefined;
}
