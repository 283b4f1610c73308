import type { Closure, Context, Couplings, Restraint, State, TangentSink } from "@fe/model";
import { largestMagnitude } from "@fe/model/internal";
import { type Dual, numberOf } from "../calculus/dual.ts";
import { LocalEquations } from "../calculus/local-equations.ts";
import { unknownsAt } from "../geometry/configuration.ts";
import { normalClosure, stickingClosures } from "../law/closures.ts";
import { OPEN, SLIDING, STICKING } from "../law/statuses.ts";
import { Law } from "./law.ts";
import type { TractionOptions } from "./options.ts";
import type { Mean, MeanSource, Sites } from "./sites.ts";
import { Standings } from "./standings.ts";

/** The traction at a site. */
export interface Outcome {
  /** `OPEN`, `STICKING` or `SLIDING`. */
  readonly status: number;
  /** Per undeformed area, and positive in compression. */
  readonly pressure: number;
  /** On the master, along x, y and z. */
  readonly shear: readonly number[];
  /** The depth worn off since the start. */
  readonly worn: number;
}

/** The loop on friction ends when no limit changes by more than this share of the largest. */
const SETTLED_LIMITS = 1e-7;

/** A site within this share of its size from the master is expected to close. */
const NEAR = 0.2;

/**
 * The equations of tractions that keep mean gaps and slips within the contact laws, by semismooth Newton. A formulation
 * says only where the tractions sit, and how it takes the means. Each unknown is a traction over its site's stiffness
 * per area, and so a length.
 */
export class Tractions {
  /** Whether the last trial state changed no status. */
  settled = true;
  private readonly law: Law;
  private readonly standings: Standings;
  private means!: MeanSource;
  private resolution = 0;
  private committed: readonly Outcome[] = [];
  private committedLimits?: readonly number[];

  /** With `symmetric`, the tangent is averaged with its transpose. */
  constructor(
    private readonly context: Context,
    private readonly options: TractionOptions,
    private readonly sites: Sites,
    private readonly symmetric: boolean,
  ) {
    this.law = new Law(options, sites.stiffnesses);
    this.standings = new Standings(context, options, sites, this.law);
    this.committedLimits = this.law.limits;
  }

  isClosed(s: number): boolean {
    return this.standings.of(s).closed;
  }

  /** Whether a site is closed, or presses with its asperities. */
  acts(s: number): boolean {
    const reach = (this.options.roughness?.height ?? -Infinity) - this.law.memories[s].worn;
    return this.isClosed(s) || (this.means.all[s]?.gap ?? Infinity) < reach;
  }

  /** @internal Whether supports and links leave a mean gap no freedom. They then carry the force. */
  isDecided(mean: Mean): boolean {
    return this.standings.isDecided(mean);
  }

  /**
   * Sites that are far from closing are left out, since they would only fill the factors. `ahead` gives the nodes that
   * a site is about to meet, so that the pattern lasts longer.
   */
  couplings(ahead: (s: number) => Iterable<number> = () => []): Couplings[] {
    const { sites, context } = this;
    return sites.unknowns.map((own, s) => {
      const mean = this.means.all[s];
      const near = mean && (this.acts(s) || mean.gap <= NEAR * sites.sizeOf(s));
      const unknowns = Int32Array.of(
        ...own,
        ...unknownsAt(sites.table, near ? new Set([...mean.nodes.keys(), ...ahead(s)]) : [], context.dimension),
      );
      return { size: unknowns.length, unknowns };
    });
  }

  /** Follows a trial state, whose lengths have the round-off `resolution`. Returns whether no status had to change. */
  update(state: State, means: MeanSource, resolution: number): boolean {
    [this.means, this.resolution] = [means, resolution];
    this.settled = this.judge(state, !!this.options.fixedPoint?.includes("contact"));
    return this.settled;
  }

  /** Adds the forces and the equations of all sites, and returns their tractions. */
  assemble(state: State, residual: Float64Array | undefined, tangent?: TangentSink): Outcome[] {
    const { sites, law, means } = this;
    return sites.unknowns.map((own, s): Outcome => {
      const local = new LocalEquations(state.values, sites.table, tangent);
      const [mean, standing, tractions] = [means.all[s], this.standings.of(s), this.tractionsAt(local, s)];
      const add = (area: number, misfits: readonly Dual[]) => {
        for (const [slot, unknown] of own.entries()) local.add(unknown, misfits[slot], area * sites.stiffnesses[s]);
        local.flush(residual, this.symmetric);
      };
      if (!mean || !this.acts(s)) {
        add(
          sites.areas[s] || 1,
          tractions.map((traction) => traction.over(-sites.stiffnesses[s])),
        );
        return { status: OPEN, pressure: 0, shear: [0, 0, 0], worn: law.memories[s].worn };
      }
      const reading = law.read(s, means.moving(local, s, mean), tractions);
      const { pressure, shear, misfits } = law.respond(s, reading, standing);
      const shearing = [0, 1, 2].map((i) => numberOf(shear[i] ?? 0));
      push(local, mean, pressure, shear);
      reading.mean.addTurning?.(pressure.value, shearing);
      add(mean.area, misfits);
      const status = pressure.value > 0 || this.options.bilateral ? standing.friction || SLIDING : OPEN;
      return { status, pressure: pressure.value, shear: shearing, worn: reading.worn };
    });
  }

  /** The loops around Newton's method, the innermost first. The formulation's own are those on `geometry`. */
  accept(state: State, restraint: Restraint, geometry: () => boolean): boolean {
    if (this.options.fixedPoint?.includes("contact") && !this.judge(state, false)) return false;
    const pressed = this.options.maxPenetration ? this.assemble(state, undefined) : [];
    const deepest = pressed.reduce(
      (most, { pressure, worn }, s) => (pressure > 0 ? Math.max(most, -(this.means.all[s]?.gap ?? 0) - worn) : most),
      0,
    );
    return (
      this.acceptLimits(state) &&
      geometry() &&
      this.law.normal.accept(deepest) &&
      this.standings.accept(restraint === "loose")
    );
  }

  commit(state: State): Outcome[] {
    const { law } = this;
    const outcomes = this.assemble(state, undefined);
    law.memories = outcomes.map(({ worn, shear: [x, y, z] }, s) => ({
      worn,
      shear: [x, y, z],
      normal: this.means.all[s]?.normal,
    }));
    this.standings.commit(outcomes.map(({ pressure }) => pressure));
    this.committedLimits = law.limits;
    law.normal.commit();
    this.committed = outcomes;
    return outcomes;
  }

  /** A term's `closures`. Call it after a commit, and before the next trial state. */
  closures(): Closure[] {
    const { law, sites, options } = this;
    return this.committed.flatMap(({ status, pressure, worn }, s) => {
      const mean = this.means.all[s];
      if (status === OPEN || !mean) return [];
      const carriers = Array.from(mean.nodes, ([node, shares]) => ({ node, ...shares }));
      const [normal, tangential] = (["normal", "tangential"] as const).map((way) => law.resistance(s, way).compliance);
      const { height = 0, exponent = 2 } = options.roughness ?? {};
      const rough =
        options.roughness && !this.isClosed(s) ? (height - mean.gap - worn) / (exponent * pressure) : undefined;
      const plane = { normal: mean.normal, free: this.standings.of(s).free, compliance: tangential / mean.area };
      return [
        normalClosure(sites.table, carriers, (rough ?? normal) / mean.area),
        ...(status === STICKING ? stickingClosures(sites.table, carriers, plane) : []),
      ];
    });
  }

  rollback(): void {
    this.law.limits = this.committedLimits;
    this.standings.rollback();
    this.law.normal.rollback();
  }

  save(): unknown {
    return this.history();
  }

  private history() {
    const { law, committed: outcomes, committedLimits: limits } = this;
    return {
      outcomes,
      limits,
      memories: law.memories,
      boost: law.normal.save(),
      standings: this.standings.history.save(),
    };
  }

  restore(given: unknown): void {
    const { outcomes, limits, memories, boost, standings } = given as ReturnType<Tractions["history"]>;
    const { law } = this;
    [this.committed, this.committedLimits, law.limits, law.memories] = [outcomes, limits, limits, memories];
    law.normal.restore(boost);
    this.standings.history.restore(standings);
  }

  /** The pressure, and the three components of the shear on the master. */
  private tractionsAt(local: LocalEquations, s: number): Dual[] {
    const { unknowns, stiffnesses } = this.sites;
    return [0, 1, 2, 3].map((slot) => local.unknown(unknowns[s][slot] ?? -1).times(stiffnesses[s]));
  }

  private judge(state: State, frozen: boolean): boolean {
    const sights = this.means.all.map((mean, s) => {
      if (!mean) return undefined;
      const local = new LocalEquations(state.values, this.sites.table);
      return { mean, reading: this.law.read(s, this.means.moving(local, s, mean), this.tractionsAt(local, s)) };
    });
    return this.standings.update(state, sights, this.resolution, frozen);
  }

  private acceptLimits(state: State): boolean {
    const { limits } = this.law;
    if (!limits) return true;
    const renewed = this.assemble(state, undefined).map(({ pressure }) => (this.options.friction ?? 0) * pressure);
    const scale = Math.max(largestMagnitude(renewed), 1e-4 * this.standings.history.peak);
    if (largestMagnitude(renewed.map((limit, s) => limit - limits[s])) <= SETTLED_LIMITS * scale) return true;
    this.law.limits = renewed;
    return false;
  }
}

/** Adds the nodal forces of a site's pressure, and of its shear on the master. */
function push(local: LocalEquations, { area, nodes }: Mean, pressure: Dual, shear: readonly Dual[]): void {
  nodes.forEach(({ weight, along }, node) => {
    for (let i = 0; i < 3; i++) {
      local.addAt(node, i, pressure, -area * along[i]);
      if (shear.length > 0) local.addAt(node, i, shear[i], area * weight);
    }
  });
}
