import { augmentedForce, type NodePairing, OPEN, type Pair, SLIDING, STICKING, Statuses } from "@fe/contact";
import { type Context, displacement, type State } from "@fe/model";
import type { Enforcement } from "./enforcement/enforcement.ts";
import type { NodeFriction } from "./friction.ts";

/** A gap below this share of its face's size is closed at the start: mesh files hold no more digits. */
const TOUCHING = 1e-6;

/** A status stays as it is while it misses by less than this share of the zone's largest force so far. */
const INDIFFERENCE = 1e-9;

/** Which pairs of a zone are closed, and which nodes stick. Each node has a status for each slot, and one for friction. */
export class NodeStatuses {
  private readonly statuses: Statuses;
  private readonly stride: number;
  private readonly table: Int32Array;
  /** The nodes that may no longer open. */
  private locked: readonly boolean[];
  private begun = false;
  private peak = 0;

  constructor(
    private readonly context: Context,
    private readonly pairing: NodePairing,
    private readonly normal: Enforcement,
    private readonly friction?: NodeFriction,
  ) {
    this.table = context.unknowns.table(displacement);
    this.stride = context.dimension + 1;
    this.statuses = new Statuses(pairing.initial.length * this.stride);
    this.locked = pairing.initial.map(
      ({ pairs }) => !!pairing.zone.options.bilateral && pairs.some((pair) => this.touches(pair)),
    );
  }

  isClosed(s: number, slot: number): boolean {
    return this.statuses.current[s * this.stride + slot] !== OPEN;
  }

  /** In a concave corner, a face that pushes takes the node over from one that would have to pull. */
  isBilateral(s: number, pair: Pair): boolean {
    const { pairs } = this.pairing.matches[s];
    return (
      this.locked[s] && pair === pairs.reduce((best, other) => (other.force > Math.max(0, best.force) ? other : best))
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
    // Without multipliers the tangent knows no status, and the algorithm finds the closed pairs by itself.
    if (!normal.byMultipliers && !friction) return true;
    const unmoved = state.values === state.previous;
    const largest = Math.max(this.peak, this.largestForce());
    const wanted = new Uint8Array(this.statuses.current.length);

    pairing.matches.forEach(({ pairs }, s) => {
      const resistance = normal.resistance(s);
      const tolerance = INDIFFERENCE * largest + resistance.augmentation * pairing.configuration.resolution;
      let pressing = 0;
      for (const pair of pairs) {
        // A force from the inequalities says that the pair will close, also if the increment was cut short before it did.
        const augmented = augmentedForce(
          pair.force,
          normal.byMultipliers || pair.force <= 0 ? pair.gap : Math.min(0, pair.gap),
          resistance,
        );
        const hinted = unmoved && !this.begun && (pairing.zone.options.startClosed || this.touches(pair));
        if (
          !(hinted || this.isBilateral(s, pair) || augmented > (this.isClosed(s, pair.slot) ? -tolerance : tolerance))
        )
          continue;
        if (resistance.compliance === 0 && this.isDecided(pair)) continue;
        wanted[s * stride + pair.slot] = SLIDING;
        pressing += Math.max(0, augmented);
      }
      const lead = this.lead(s, ({ slot }) => wanted[s * stride + slot] !== OPEN);
      if (!lead || !friction) return;
      const before = this.frictionAt(s);
      const status = friction.status(state, s, lead, { pressing, before, tolerance });
      // At the start of a step every sliding node is at its limit, and is best guessed to go on as it was.
      wanted[(s + 1) * stride - 1] = unmoved && status !== OPEN ? before || STICKING : status;
    });
    return this.statuses.adopt(wanted);
  }

  /** `closed` says which nodes are in contact in the converged state. */
  commit(closed: readonly boolean[]): void {
    if (this.pairing.zone.options.bilateral) this.locked = closed;
    this.begun = true;
    this.peak = Math.max(this.peak, this.largestForce());
    this.statuses.commit();
  }

  rollback(): void {
    this.statuses.rollback();
  }

  private largestForce(): number {
    return this.pairing.matches.reduce(
      (most, { pairs }) => Math.max(most, ...pairs.map(({ force }) => Math.abs(force))),
      0,
    );
  }

  private touches({ gap, foot }: Pair): boolean {
    return gap <= TOUCHING * this.pairing.master.size(foot.face);
  }

  /** Whether supports and links leave the gap no freedom. They then carry the force. */
  private isDecided({ nodes, weights, normal }: Pair): boolean {
    const { dimension } = this.context;
    const unknowns = nodes.flatMap((node) => [...this.table.subarray(3 * node, 3 * node + dimension)]);
    return (
      this.context.reduce(
        unknowns,
        weights.flatMap((weight) => normal.slice(0, dimension).map((n) => weight * n)),
      ).size === 0
    );
  }
}
