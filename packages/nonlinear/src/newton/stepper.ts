import { multiply } from "@fe/linalg";
import { extent } from "@fe/mesh";
import { dot, largestMagnitude, type System } from "@fe/model/internal";
import { Acceleration } from "./acceleration.ts";
import type { NewtonDirection } from "./direction.ts";
import { advance, type Move, searchLine } from "./line-search.ts";
import type { Linearisation } from "./linearisation.ts";
import type { Patience } from "./patience.ts";
import type { Trial } from "./trial.ts";

/** One iteration's move. */
export interface Stride extends Move {
  /** What `share` is a share of. */
  readonly increment: Float64Array;
  /** Whether contact could follow only a part of it. */
  readonly shortened: boolean;
}

/** Decides how to follow each Newton direction of one attempt: whole, shortened, damped, accelerated or by a search. */
export class Stepper {
  readonly acceleration = new Acceleration();
  private first = true;

  /** `lineSearch` is the user's choice, if any. Under a control, the load changes along every direction. */
  constructor(
    private readonly system: System,
    private readonly patience: Patience,
    private readonly options: { readonly lineSearch?: boolean; readonly controlled: boolean },
  ) {}

  /** A direction is `lifting` if it moves supports. */
  follow(trial: Trial, linear: Linearisation, direction: NewtonDirection, lifting: boolean): Stride {
    const { system, patience, acceleration, first } = this;
    const { conditions } = trial;
    this.first = false;
    // Friction that lags one iteration behind the normal forces can swing between two states, unless it is damped.
    const damping = conditions?.lagging && patience.struggling ? 0.5 : 1;
    direction.adopt(damping);
    const reach = this.reach(direction.increment, linear, lifting);
    // Both a search and an acceleration need equations that stay the same along the way.
    const smooth = trial.settled && reach === 1 && !lifting && !this.options.controlled;
    const searches = smooth && (this.options.lineSearch ?? (patience.struggling && !conditions));
    const accelerates = conditions && smooth && !searches && !first && damping === 1;

    const increment = accelerates ? acceleration.improve(direction.increment, conditions) : direction.increment;
    const move = searches
      ? searchLine(system, trial, direction, -dot(increment, multiply(linear.tangent, increment)))
      : advance(system, trial, { ...direction, increment }, damping * reach);
    if (!accelerates || move.share !== 1) acceleration.reset();
    return { ...move, increment, shortened: reach < 1 };
  }

  /**
   * A loose body is sent very far by any load. It goes only until contact can take over, and never beyond the model.
   */
  private reach(increment: Float64Array, { freeMotions }: Linearisation, lifting: boolean): number {
    const { system } = this;
    const share = system.reach(increment, freeMotions ? "loose" : lifting ? "driven" : "held");
    if (!freeMotions || !system.holdable.includes(1)) return share;
    const { fields, fieldOf, isMotion } = system.model.unknowns;
    const farthest = largestMagnitude(increment.filter((_, i) => isMotion(i) && fields[fieldOf[i]].isLength));
    const bound = (2 * extent(system.model.mesh)) / farthest;
    if (!(bound > 0 && bound < share)) return share;
    this.patience.noteFlight();
    return bound;
  }
}
