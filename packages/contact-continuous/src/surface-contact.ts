import {
  type Dual,
  LocalEquations,
  Means,
  type NodePairing,
  numberOf,
  OPEN,
  openAt,
  reachOf,
  SLIDING,
} from "@fe/contact";
import {
  type Context,
  type Couplings,
  displacement,
  largestMagnitude,
  type Restraint,
  type State,
  type TangentSink,
} from "@fe/model";
import { Law } from "./law.ts";
import { type Layout, layOut } from "./layout.ts";
import { Multipliers } from "./multipliers.ts";
import { nodeResults, type Outcome, type WornResult } from "./node-results.ts";
import { type ContinuousOptions, hasFriction } from "./options.ts";
import { Standings } from "./standings.ts";

/** A subdivision is laid anew once the slave has slid this share of a face from it, but only so often in a step. */
const STALE = 0.02;
const MOST_LAYOUTS = 2;

/** The loop on friction ends when no limit changes by more than this share of the largest. */
const SETTLED_LIMITS = 1e-7;

/** The equations of a continuous zone. It needs the stiffness of the bodies, so it is built at the first trial state. */
export class SurfaceContact {
  /** Of the last converged state, for each slave node. */
  results: readonly WornResult[];
  private readonly table: Int32Array;
  private readonly multipliers: Multipliers;
  private readonly law: Law;
  private readonly standings: Standings;
  private readonly resultsOf;
  private layout: Layout;
  private layouts = 0;
  private settled = true;
  private means!: Means;
  private committed: { readonly layout: Layout; readonly limits?: readonly number[] };

  /** `nodes` pairs the slave's nodes, which serves the results and the subdivision. */
  constructor(
    private readonly context: Context,
    private readonly options: ContinuousOptions,
    private readonly nodes: NodePairing,
    first: number,
    private readonly symmetric: boolean,
  ) {
    this.table = context.unknowns.table(displacement);
    this.multipliers = new Multipliers(
      context,
      nodes,
      options.quadrature ?? {},
      first,
      hasFriction(options) ? 1 + context.dimension : 1,
    );
    this.law = new Law(options, this.multipliers.stiffnesses);
    this.standings = new Standings(context, options, nodes, this.law);
    this.layout = layOut(context, options, this.multipliers, nodes);
    this.committed = { layout: this.layout, limits: this.law.limits };
    this.resultsOf = nodeResults(nodes, this.multipliers);
    this.results = nodes.initial.map(({ gap }) => ({ ...openAt(gap), wear: 0 }));
  }

  /** Multipliers that are far from closing are left out, since they would only fill the factors. */
  couplings(): Couplings[] {
    return this.results.map((_, s) => {
      const mean = this.means.all[s];
      const near =
        mean && (this.acts(s) || this.nodes.touches({ gap: 5 * mean.gap, foot: this.nodes.matches[s].nearest }, true));
      const unknowns = Int32Array.of(
        ...this.multipliers.unknowns(s),
        ...this.nodes.unknowns(near ? mean.nodes.keys() : []),
      );
      return { size: unknowns.length, unknowns };
    });
  }

  update(state: State): boolean {
    const { pairing, points } = this.layout;
    pairing.update(state, (q) => Number(points[q].indices.some((s) => this.standings.of(s).closed)));
    this.means = new Means(pairing, points, state);
    this.settled = this.judge(state, !!this.options.fixedPoint?.includes("contact"));
    return this.settled;
  }

  /** The means stand in for the points, which may each sink in a little. */
  reach(increment: Float64Array, restraint: Restraint): number {
    const { pairing, points } = this.layout;
    const gapOf = (q: number) =>
      Math.min(...points[q].indices.map((s) => this.means.all[s]?.gap ?? Infinity)) -
      (this.options.roughness?.height ?? 0);
    return reachOf(pairing, increment, {
      restraint,
      guarded: false,
      gapOf,
      isClosed: (q) => points[q].indices.some((s) => this.acts(s)),
    });
  }

  assemble(state: State, residual: Float64Array, tangent?: TangentSink): Outcome[] {
    const { multipliers, law, means, options } = this;
    if (tangent) means.differentiate(this.table, tangent, (s) => this.acts(s), hasFriction(options) || !!options.wear);
    const outcomes = this.results.map((_, s): Outcome => {
      const local = new LocalEquations(state.values, this.table, tangent);
      const [mean, standing, tractions] = [means.all[s], this.standings.of(s), multipliers.tractions(local, s)];
      const add = (area: number, misfits: readonly Dual[]) => {
        for (const [slot, unknown] of multipliers.unknowns(s).entries())
          local.add(unknown, misfits[slot], area * multipliers.stiffnesses[s]);
        local.flush(residual, this.symmetric);
      };
      if (!mean || !this.acts(s)) {
        add(
          multipliers.areas[s] || 1,
          tractions.map((traction) => traction.over(-multipliers.stiffnesses[s])),
        );
        return { status: OPEN, pressure: 0, shear: [0, 0, 0], worn: law.memories[s].worn };
      }
      const reading = law.read(s, means.moving(local, s, mean), tractions);
      const { pressure, shear, misfits } = law.respond(s, reading, standing);
      means.push(local, mean, pressure, shear);
      add(mean.area, misfits);
      const status = pressure.value > 0 || options.bilateral ? standing.friction || SLIDING : OPEN;
      return {
        status,
        pressure: pressure.value,
        shear: [0, 1, 2].map((i) => numberOf(shear[i] ?? 0)),
        worn: reading.worn,
      };
    });
    // While statuses change, the tractions are too far off to say how stiff their turning is.
    if (tangent)
      means.addTurning(this.settled ? outcomes.map(({ pressure, shear }) => [pressure, ...shear]) : [], this.symmetric);
    return outcomes;
  }

  /** The loops around Newton's method, the innermost first. */
  accept(state: State, restraint: Restraint): boolean {
    if (this.options.fixedPoint?.includes("contact") && !this.judge(state, false)) return false;
    const pressed = this.options.maxPenetration ? this.outcomes(state) : [];
    const deepest = pressed.reduce(
      (most, { pressure, worn }, s) => (pressure > 0 ? Math.max(most, -(this.means.all[s]?.gap ?? 0) - worn) : most),
      0,
    );
    return (
      this.acceptLimits(state) &&
      this.layout.pairing.accept(state) &&
      this.acceptLayout(state) &&
      this.law.normal.accept(deepest) &&
      this.standings.accept(restraint === "loose")
    );
  }

  commit(state: State): void {
    const { nodes, law, layout } = this;
    const outcomes = this.outcomes(state);
    nodes.update(state);
    nodes.warnOfImposedOverlap();
    this.results = this.resultsOf(state, this.means, outcomes, this.results);
    law.memories = outcomes.map(({ worn, shear: [x, y, z] }, s) => ({
      worn,
      shear: [x, y, z],
      normal: this.means.all[s]?.normal,
    }));
    this.standings.commit(outcomes.map(({ pressure }) => pressure));
    this.committed = { layout, limits: law.limits };
    this.layouts = 0;
    for (const part of [nodes, layout.pairing, law.normal]) part.commit();
  }

  rollback(): void {
    this.layout = this.committed.layout;
    this.law.limits = this.committed.limits;
    this.layouts = 0;
    for (const part of [this.nodes, this.layout.pairing, this.standings, this.law.normal]) part.rollback();
  }

  private acts(s: number): boolean {
    const reach = (this.options.roughness?.height ?? -Infinity) - this.law.memories[s].worn;
    return this.standings.of(s).closed || (this.means.all[s]?.gap ?? Infinity) < reach;
  }

  private judge(state: State, frozen: boolean): boolean {
    const sights = this.means.all.map((mean, s) => {
      const local = new LocalEquations(state.values, this.table);
      return (
        mean && {
          mean,
          reading: this.law.read(s, this.means.moving(local, s, mean), this.multipliers.tractions(local, s)),
        }
      );
    });
    return this.standings.update(state, sights, this.layout.pairing.configuration.resolution, frozen);
  }

  private outcomes(state: State): Outcome[] {
    return this.assemble(state, new Float64Array(state.values.length));
  }

  private acceptLimits(state: State): boolean {
    const { limits } = this.law;
    if (!limits) return true;
    const renewed = this.outcomes(state).map(({ pressure }) => (this.options.friction ?? 0) * pressure);
    const scale = Math.max(largestMagnitude(renewed), 1e-4 * this.standings.peak);
    if (largestMagnitude(renewed.map((limit, s) => limit - limits[s])) <= SETTLED_LIMITS * scale) return true;
    this.law.limits = renewed;
    return false;
  }

  private acceptLayout(state: State): boolean {
    const { nodes, options } = this;
    const { points, pairing, whole } = this.layout;
    const subdivided = (options.quadrature?.rule ?? "subdivided") === "subdivided" && options.sliding !== "small";
    if (!subdivided || this.layouts === MOST_LAYOUTS) return true;
    if (
      !points.some(
        ({ indices, face }, q) => indices.every((s) => this.acts(s)) && (whole.has(face) || pairing.strayed(q) > STALE),
      )
    )
      return true;
    this.layouts++;
    nodes.update(state);
    this.layout = layOut(this.context, options, this.multipliers, nodes);
    this.layout.pairing.catchUp(state);
    return false;
  }
}
