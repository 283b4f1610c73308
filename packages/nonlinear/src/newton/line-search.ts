import { StepFailure } from "@fe/model";
import { dot, type System } from "@fe/model/internal";
import { type Direction, evaluate, moved, scaled, type Trial } from "./trial.ts";

/** A share of a direction, and where it leads. */
export interface Move {
  readonly share: number;
  readonly trial: Trial;
}

const MOST_RETREATS = 3;
const MOST_TRIES = 10;
const LONGEST = 10;

/** The search ends when the slope has fallen to this share of its first value. */
const FLAT = 0.3;

/** Takes a whole direction or, if a term cannot stand where that leads, a part of it. */
export function advance(system: System, from: Trial, direction: Direction, longest = 1): Move {
  for (let share = longest, retreats = 0; ; share /= 2, retreats++) {
    try {
      return { share, trial: evaluate(system, moved(from.state, scaled(direction, share))) };
    } catch (error) {
      if (!(error instanceof StepFailure) || retreats === MOST_RETREATS) throw error;
    }
  }
}

/**
 * Looks along a direction for where the residual does no work on it, which is the least energy if there is one.
 * `slope` is that work at the start. Secants extend the direction until the work changes sign, then close in.
 */
export function searchLine(system: System, from: Trial, direction: Direction, slope: number): Move {
  let move = advance(system, from, direction);
  let low = { share: 0, slope };
  let high: typeof low | undefined;
  for (let tries = 0; tries < MOST_TRIES && slope < 0; tries++) {
    const here = { share: move.share, slope: dot(direction.increment, move.trial.residual.values) };
    if (!(Math.abs(here.slope) > -FLAT * slope) || (here.slope < 0 && here.share >= LONGEST)) break;
    const before = low;
    if (here.slope < 0) low = here;
    else high = here;
    const [a, b] = high ? [low, high] : [before, here];
    const root = a.slope / (a.slope - b.slope);
    // A secant that hugs one end of its bracket creeps, so it is kept a tenth away.
    const part = high ? Math.min(0.9, Math.max(0.1, root)) : root > 1 ? root : Infinity;
    move = advance(system, from, direction, Math.min(LONGEST, a.share + part * (b.share - a.share)));
  }
  return move;
}
