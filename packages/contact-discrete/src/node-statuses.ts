import { type NodePairing, OPEN, type Pair, SLIDING, STICKING } from "@fe/contact";
import { augmentedForce, StatusHistory } from "@fe/contact/internal";
import type { Context, State } from "@fe/model";
import type { Enforcement } from "./enforcement/enforcement.ts";
import type { NodeFriction } from "./friction.ts";

/**
 * Which pairs of a zone are closed, and which nodes stick. Each node has a status for each slot, and one for friction.
 */
export class NodeStatuses {
  readonly history: StatusHistory;
  private readonly stride: number;

  constructor(
    context: Context,
    private readonly pairing: NodePairing,
    private readonly normal: Enforcement,
    private readonly friction?: NodeFriction,
  ) {
    this.stride = context.dimension + 1;
    this.history = new StatusHistory(pairing.initial.length * this.stride);
  }

  isClosed(s: number, slot: number): boolean {
    return this.history.statuses.current[s * this.stride + slot] !== OPEN;
  }

  /** In a concave corner, a face that pushes takes the node over from one that would have to pull. */
  isBilateral(s: number, pair: Pair): boolean {
    const { pairs } = this.pairing.matches[s];
    return (
      this.history.holds(s) &&
      pair === pairs.reduce((best, other) => (other.force > Math.max(0, best.force) ? other : best))
    );
  }

  /** OPEN where there is no friction. */
  frictionAt(s: number): number {
    return this.history.statuses.current[(s + 1) * this.stride - 1];
  }

  /** The force with which a pair pushes. */
  forceOf(s: number, { slot }: Pair, values: Float64Array): number {
    return this.normal.byMultipliers && !this.isClosed(s, slot) ? 0 : this.normal.force(s, slot, values);
  }

  /** The closed pair in whose plane friction acts: the one that pushes hardest. */
  lead(s: number, closed = (pair: Pair) => this.isClosed(s, pair.slot)): Pair | undefined {
    return this.pairing.matches[s].pairs.filter(closed).sort((a, b) => b.force - a.force)[0];
  }

  /** Follows the pairs of a trial state. Returns whether nothing had to change. */
  update(state: State): boolean {
    const { pairing, normal, friction, stride, history } = this;
    const { statuses } = history;
    const unmoved = state.values === state.previous;
    const atStart = history.isStart(state);
    if (atStart && pairing.zone.options.bilateral) {
      history.locked = pairing.matches.map(({ pairs }) => pairs.some((pair) => pairing.touches(pair)));
    }
    // Without multipliers the tangent knows no status, and the algorithm finds the closed pairs by itself.
    if (!normal.byMultipliers && !friction) return true;
    const largest = Math.max(history.peak, this.largestForce());
    const wanted = new Uint8Array(statuses.current.length);

    pairing.matches.forEach(({ pairs }, s) => {
      const resistance = normal.resistance(s);
      const toleranceAt = (at: number) =>
        statuses.indifference(at) * largest + resistance.augmentation * pairing.resolution;
      let pressing = 0;
      for (const pair of pairs) {
        // A force from the inequalities says that the pair will close, also if the increment was cut short before it
        // did.
        const augmented = augmentedForce(
          pair.force,
          normal.byMultipliers || pair.force <= 0 ? pair.gap : Math.min(0, pair.gap),
          resistance,
        );
        const tolerance = toleranceAt(s * stride + pair.slot);
        const hinted = atStart && pairing.touches(pair, pairing.zone.options.startClosed && history.takesHints);
        if (
          !(hinted || this.isBilateral(s, pair) || augmented > (this.isClosed(s, pair.slot) ? -tolerance : tolerance))
        )
          continue;
        if (pairing.isDecided(pair)) continue;
        wanted[s * stride + pair.slot] = SLIDING;
        pressing += Math.max(0, augmented);
      }
      const lead = this.lead(s, ({ slot }) => wanted[s * stride + slot] !== OPEN);
      if (!lead || !friction) return;
      const before = this.frictionAt(s);
      const status = friction.status(state, s, lead, {
        pressing,
        before,
        tolerance: toleranceAt((s + 1) * stride - 1),
      });
      // At the start of a step every sliding node is at its limit, and is best guessed to go on as it was.
      wanted[(s + 1) * stride - 1] =
        unmoved && status !== OPEN ? before || STICKING : statuses.onClosing((s + 1) * stride - 1, status);
    });
    return statuses.adopt(wanted);
  }

  accept(loose: boolean): boolean {
    const { matches } = this.pairing;
    const { tether, peak } = this.history;
    const pulls = (s: number) => matches[s].pairs.some(({ force }) => force < -1e-6 * peak);
    return tether.accept(
      loose,
      matches.map(({ gap, pairs }) => (pairs.length > 0 ? gap : Infinity)),
      { touching: this.touching(peak), pulls },
    );
  }

  /** `closed` says which nodes are in contact in the converged state. */
  commit(closed: readonly boolean[]): void {
    const { history } = this;
    if (this.pairing.zone.options.bilateral) history.locked = closed;
    const peak = Math.max(history.peak, this.largestForce());
    history.commit(peak, this.touching(peak));
  }

  private touching(peak: number): boolean {
    return this.pairing.matches.some(({ pairs }) =>
      pairs.some(({ gap, force }) => force > 1e-6 * peak || gap <= this.pairing.resolution),
    );
  }

  private largestForce(): number {
    return this.pairing.matches.reduce(
      (most, { pairs }) => Math.max(most, ...pairs.map(({ force }) => Math.abs(force))),
      0,
    );
  }
}
