import {
  excludedDirections,
  frictionStatus,
  LocalEquations,
  numberOf,
  OPEN,
  SLIDING,
  STICKING,
  slidingFreedom,
} from "@fe/contact";
import { type Context, displacement, type State, type Vector } from "@fe/model";
import type { ContactPoint, Layout } from "./layout.ts";
import { type ContinuousOptions, hasFriction } from "./options.ts";
import { type PointLaw, type Reading, sampled } from "./point-law.ts";

/** Decides which points of a zone should be closed, and which should stick. */
export class PointStatuses {
  /** For each point with friction, the directions without it. */
  readonly free: Vector[][] = [];
  /** 1 at the nodes that may no longer open. */
  locked: readonly number[] = [];
  /** The largest pressure at a converged state. */
  peak = 0;
  begun = false;
  private readonly table: Int32Array;
  private readonly directions: ReadonlyMap<number, Vector[]>;

  constructor(
    private readonly context: Context,
    private readonly options: ContinuousOptions,
    private readonly law: PointLaw,
  ) {
    this.table = context.unknowns.table(displacement);
    this.directions = excludedDirections(context, options);
  }

  /** With `keepContact`, only the statuses of friction may change. `largest` is the largest pressure of the state. */
  wanted(state: State, layout: Layout, largest: number, keepContact: boolean): Uint8Array {
    const { law, options } = this;
    const { points, pairing, statuses } = layout;
    const { current } = statuses;
    const unmoved = state.values === state.previous;
    const wanted = new Uint8Array(current.length);
    points.forEach((point, q) => {
      const local = new LocalEquations(state.values, this.table);
      const reading = law.read(local, state, layout, q);
      if (!reading) return;
      const tolerance = (at: number, direction: "normal" | "tangential") =>
        statuses.indifference(at) * Math.max(this.peak, largest) +
        law.resistance(point, direction).augmentation * pairing.configuration.resolution;
      const wasClosed = current[2 * q] !== OPEN;
      const hinted = unmoved && !this.begun && (options.startClosed || pairing.touches(reading.pair));
      const closes = keepContact
        ? wasClosed
        : hinted || this.closes(point, reading, wasClosed, tolerance(2 * q, "normal"));
      const closed = closes && !(law.normal.exact && pairing.isDecided(reading.pair));
      if (closed) wanted[2 * q] = SLIDING;
      if (!hasFriction(options) || point.shear.indices.length === 0 || !(closed || reading.rough.value > 0)) return;

      // A direction is left out where all the nodes that share in a point leave it out.
      const excluded = point.nodes.every((node) => this.directions.has(node))
        ? (this.directions.get(point.nodes[0]) ?? [])
        : [];
      const freedom = slidingFreedom(
        this.context,
        reading.pair,
        reading.motion().map(numberOf),
        pairing.configuration.resolution,
      );
      this.free[q] = [...excluded, ...freedom.still];
      const friction = law.frictionAt(local, point, reading, this.free[q]);
      const limit = numberOf(law.limit(point, closed ? reading.augmented : reading.rough));
      const before = current[2 * q + 1];
      if (unmoved) wanted[2 * q + 1] = before || STICKING;
      else
        wanted[2 * q + 1] = freedom.drags(friction)
          ? SLIDING
          : frictionStatus(friction, limit, before, tolerance(2 * q + 1, "tangential"));
    });
    return wanted;
  }

  private closes(
    point: ContactPoint,
    { pressure, gap, augmented, rough }: Reading,
    wasClosed: boolean,
    tolerance: number,
  ): boolean {
    if (this.locked.length > 0 && sampled(point.pressure, this.locked) > 0.5) return true;
    if (this.options.algorithm !== "standard")
      return augmented.value - rough.value > (wasClosed ? -tolerance : tolerance);
    return wasClosed ? pressure.value > -tolerance : gap.value * point.stiffness < -tolerance;
  }
}
