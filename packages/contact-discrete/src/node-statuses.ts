import { augmentedForce, type NodePairing, OPEN, type Pair, SLIDING, STICKING, Statuses, Tether } from "@fe/contact";
import type { Context, State } from "@fe/model";
import type { Saved } from "@fe/model/internal";
import type { Enforcement } from "./enforcement/enforcement.ts";
import type { NodeFriction } from "./friction.ts";

/** Which pairs of a zone are closed, and which nodes stick. Each node has a status for each slot, and one for friction. */
export class NodeStatuses {
  private readonly statuses: Statuses;
  private readonly stride: number;
  /** The nodes that may no longer open. */
  private locked: readonly boolean[] = [];
  private readonly tether = new Tether();
  private begun = false;
  private failed = false;
  private peak = 0;

  constructor(
    context: Context,
    private readonly pairing: NodePairing,
    private readonly normal: Enforcement,
    private readonly friction?: NodeFriction,
  ) {
    this.stride = context.dimension + 1;
    this.statuses = new Statuses(pairing.initial.length * this.stride);
  }

  isClosed(s: number, slot: number): boolean {
    return this.statuses.current[s * this.stride + slot] !== OPEN;
  }

  /** In a concave corner, a face that pushes takes the node over from one that would have to pull. */
  isBilateral(s: number, pair: Pair): boolean {
    const { pairs } = this.pairing.matches[s];
    return (
      (!!this.locked[s] || s === this.tether.point) &&
      pair === pairs.reduce((best, other) => (other.force > Math.max(0, best.force) ? other : best))
    );
  }

  /** OPEN where there is no friction. */
  frictionAt(s: number): number {
    return this.statuses.current[(s + 1) * this.stride - 1];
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
    const { pairing, normal, friction, stride } = this;
    const unmoved = state.values === state.previous;
    if (unmoved && !this.begun && pairing.zone.options.bilateral) {
      this.locked = pairing.matches.map(({ pairs }) => pairs.some((pair) => pairing.touches(pair)));
    }
    // Without multipliers the tangent knows no status, and the algorithm finds the closed pairs by itself.
    if (!normal.byMultipliers && !friction) return true;
    const largest = Math.max(this.peak, this.largestForce());
    const wanted = new Uint8Array(this.statuses.current.length);

    pairing.matches.forEach(({ pairs }, s) => {
      const resistance = normal.resistance(s);
      const toleranceAt = (at: number) =>
        this.statuses.indifference(at) * largest + resistance.augmentation * pairing.configuration.resolution;
      let pressing = 0;
      for (const pair of pairs) {
        // A force from the inequalities says that the pair will close, also if the increment was cut short before it did.
        const augmented = augmentedForce(
          pair.force,
          normal.byMultipliers || pair.force <= 0 ? pair.gap : Math.min(0, pair.gap),
          resistance,
        );
        const tolerance = toleranceAt(s * stride + pair.slot);
        const hinted =
          unmoved && !this.begun && pairing.touches(pair, pairing.zone.options.startClosed && !this.failed);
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
        unmoved && status !== OPEN ? before || STICKING : this.statuses.onClosing((s + 1) * stride - 1, status);
    });
    return this.statuses.adopt(wanted);
  }

  accept(loose: boolean): boolean {
    const { matches } = this.pairing;
    const pulls = (s: number) => matches[s].pairs.some(({ force }) => force < -1e-6 * this.peak);
    return this.tether.accept(
      loose,
      matches.map(({ gap, pairs }) => (pairs.length > 0 ? gap : Infinity)),
      { touching: this.touching(), pulls },
    );
  }

  /** `closed` says which nodes are in contact in the converged state. */
  commit(closed: readonly boolean[]): void {
    if (this.pairing.zone.options.bilateral) this.locked = closed;
    this.begun = true;
    this.peak = Math.max(this.peak, this.largestForce());
    this.statuses.commit();
    this.tether.commit(this.touching());
  }

  rollback(): void {
    this.failed = true;
    this.statuses.rollback();
    this.tether.rollback();
  }

  save() {
    const { locked, peak, begun, failed } = this;
    return { locked, peak, begun, failed, statuses: this.statuses.save(), touched: this.tether.save() };
  }

  restore({ locked, peak, begun, failed, statuses, touched }: Saved<NodeStatuses>): void {
    [this.locked, this.peak, this.begun, this.failed] = [locked, peak, begun, failed];
    this.statuses.restore(statuses);
    this.tether.commit(touched);
  }

  private touching(): boolean {
    return this.pairing.matches.some(({ pairs }) =>
      pairs.some(({ gap, force }) => force > 1e-6 * this.peak || gap <= this.pairing.configuration.resolution),
    );
  }

  private largestForce(): number {
    return this.pairing.matches.reduce(
      (most, { pairs }) => Math.max(most, ...pairs.map(({ force }) => Math.abs(force))),
      0,
    );
  }
}
