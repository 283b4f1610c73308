import { selectNodes } from "@fe/mesh";
import type { Context, State, Vector } from "@fe/model";
import { largestMagnitude } from "@fe/model/internal";
import { numberOf } from "../calculus/dual.ts";
import { unknownsAt } from "../geometry/configuration.ts";
import { frictionStatus } from "../law/coulomb.ts";
import { excludedDirections, slidingFreedom } from "../law/friction-plane.ts";
import { StatusHistory } from "../law/status-history.ts";
import { OPEN, SLIDING, STICKING } from "../law/statuses.ts";
import { touches } from "../zone/allowance.ts";
import type { Law, Reading, Standing } from "./law.ts";
import { hasFriction, type TractionOptions } from "./options.ts";
import type { Mean, Sites } from "./sites.ts";

/** A multiplier that has paired points, in a trial state. */
export interface Sight {
  readonly mean: Mean;
  readonly reading: Reading;
}

/** Which multipliers of a zone are closed, and which stick. Each has a status for contact, and one for friction. */
export class Standings {
  readonly history: StatusHistory;
  private readonly free: Vector[][] = [];
  private readonly directions: ReadonlyMap<number, Vector[]>;
  private readonly smooth: ReadonlySet<number>;
  private sights: readonly (Sight | undefined)[] = [];
  private touching = false;

  constructor(
    private readonly context: Context,
    private readonly options: TractionOptions,
    private readonly sites: Sites,
    private readonly law: Law,
  ) {
    this.history = new StatusHistory(2 * sites.areas.length);
    this.directions = excludedDirections(context, options);
    this.smooth = new Set(selectNodes(context.mesh, options.excludeFriction ?? []));
  }

  of(s: number): Standing {
    const { current } = this.history.statuses;
    return { closed: current[2 * s] !== OPEN, friction: current[2 * s + 1], free: this.free[s] ?? [] };
  }

  /** Follows a trial state, and returns whether nothing had to change. `frozen` keeps the statuses of contact. */
  update(state: State, sights: readonly (Sight | undefined)[], resolution: number, frozen: boolean): boolean {
    const { law, history } = this;
    const { statuses } = history;
    const { current } = statuses;
    const unmoved = state.values === state.previous;
    const atStart = history.isStart(state);
    if (atStart && this.options.bilateral)
      history.locked = sights.map((sight, s) => !!sight && this.touches(s, sight.mean, false));
    // The statuses are kept only once something is closed: a body may have nothing else to rest on.
    const keep = frozen && current.some(Boolean);
    const largest = sights.reduce(
      (most, sight) => Math.max(most, Math.abs(sight?.reading.pressure.value ?? 0)),
      history.peak,
    );
    const wanted = new Uint8Array(current.length);
    const reversing: number[] = [];

    sights.forEach((sight, s) => {
      if (!sight) return;
      const tolerance = (at: number, direction: "normal" | "tangential") =>
        statuses.indifference(at) * largest + law.resistance(s, direction).augmentation * resolution;
      const { mean, reading } = sight;
      const wasClosed = current[2 * s] !== OPEN;
      const closes = keep
        ? wasClosed
        : (atStart && this.touches(s, mean, !!this.options.startClosed && history.takesHints)) ||
          this.closes(s, reading, wasClosed, tolerance(2 * s, "normal"));
      const closed = closes && !this.isDecided(mean);
      if (closed) wanted[2 * s] = SLIDING;
      if (!hasFriction(this.options) || !(closed || reading.rough.value > 0)) return;
      const nodes = this.smooth.size + this.directions.size > 0 ? Array.from(this.sites.nodesOf(s)) : [];
      if (nodes.some((node) => this.smooth.has(node))) return;

      const shares = { table: this.sites.table, nodes: [] as number[], weights: [] as number[] };
      mean.nodes.forEach(({ weight }, node) => {
        shares.nodes.push(node);
        shares.weights.push(weight);
      });
      const { still, drags } = slidingFreedom(this.context, shares, mean.motion, resolution);
      this.free[s] = nodes.length > 0 ? [...nodes.flatMap((node) => this.directions.get(node) ?? []), ...still] : still;
      const point = law.frictionAt(s, reading, this.free[s]);
      const limit = numberOf(law.limit(s, closed ? reading.augmented : reading.rough));
      const before = current[2 * s + 1];
      if (unmoved) wanted[2 * s + 1] = before || STICKING;
      else
        wanted[2 * s + 1] = drags(point)
          ? SLIDING
          : statuses.onClosing(2 * s + 1, frictionStatus(point, limit, before, tolerance(2 * s + 1, "tangential")));
      // A point may neither stick nor slide the way that it is pulled. A stiff ρ lets it try the way that it has slid.
      if (before === SLIDING && wanted[2 * s + 1] === STICKING && statuses.gambles(2 * s + 1)) {
        wanted[2 * s + 1] = SLIDING;
        reversing.push(s);
      }
    });
    this.sights = sights;
    this.touching = sights.some(
      (sight) => sight && (sight.reading.pressure.value > 1e-6 * largest || sight.mean.gap <= resolution),
    );
    const settled = statuses.adopt(wanted);
    if (!settled) this.adapt();
    for (const s of reversing) law.adapted.set(s, { normal: 1, tangential: 100 });
    return settled && reversing.length === 0;
  }

  accept(loose: boolean): boolean {
    const { sights, touching } = this;
    const { tether, peak } = this.history;
    const pulls = (s: number) => (sights[s]?.reading.pressure.value ?? 0) < -1e-6 * peak;
    return tether.accept(
      loose && !this.options.roughness,
      Array.from(sights, (sight) => sight?.mean.gap ?? Infinity),
      { touching, pulls },
    );
  }

  commit(pressures: readonly number[]): void {
    const { history } = this;
    if (this.options.bilateral)
      history.locked = pressures.map((pressure, s) => this.of(s).closed && (history.locked[s] || pressure > 0));
    history.commit(largestMagnitude(pressures), this.touching);
    this.law.adapted.clear();
  }

  rollback(): void {
    this.history.rollback();
    this.law.adapted.clear();
  }

  /**
   * A stiffer ρ holds a point that chatters, and a softer one lets a point that hesitates between stick and slip
   * choose.
   */
  private adapt(): void {
    for (let s = 0; s < this.sites.areas.length; s++) {
      const [chatters, hesitates] = [0, 1].map((kind) => this.history.statuses.isCycling(2 * s + kind));
      if (chatters || hesitates)
        this.law.adapted.set(s, { normal: chatters ? 10 : 1, tangential: hesitates ? 0.1 : 1 });
    }
  }

  private touches(s: number, { gap }: Mean, hinted: boolean): boolean {
    return touches(gap, this.sites.sizeOf(s), hinted);
  }

  private closes(
    s: number,
    { pressure, gap, augmented, rough }: Reading,
    wasClosed: boolean,
    tolerance: number,
  ): boolean {
    if (this.history.holds(s)) return true;
    if (this.options.algorithm !== "standard")
      return augmented.value - rough.value > (wasClosed ? -tolerance : tolerance);
    return wasClosed
      ? pressure.value > -tolerance
      : gap.value * this.law.resistance(s, "normal").augmentation < -tolerance;
  }

  isDecided({ nodes }: Mean): boolean {
    for (const [node, { along }] of nodes)
      if (along.some((share, i) => Math.abs(share) > 0.01 && this.context.isUntied(this.sites.table[3 * node + i])))
        return false;
    const row = [...nodes.values()].flatMap(({ along }) => along.slice(0, this.context.dimension));
    return this.context.reduce(unknownsAt(this.sites.table, nodes.keys(), this.context.dimension), row).size === 0;
  }
}
