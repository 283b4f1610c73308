import { LocalEquations, NodePairing, type NodeResult, OPEN, openAt, reachOf, type Zone } from "@fe/contact";
import {
  type Context,
  type Couplings,
  displacement,
  largestMagnitude,
  type State,
  type TangentSink,
  type Term,
} from "@fe/model";
import { type Layout, layOut } from "./layout.ts";
import { nodeResults, type PointTraction } from "./node-results.ts";
import { type ContinuousOptions, hasFriction } from "./options.ts";
import { PointLaw } from "./point-law.ts";
import { PointStatuses } from "./point-statuses.ts";
import { TractionField } from "./traction-field.ts";

/** A subdivision is laid anew once the slave has slid this share of a face from it, but only so often in a step. */
const STALE = 0.02;
const MOST_LAYOUTS = 2;

/** The loop on friction ends when no limit changes by more than this share of the largest. */
const SETTLED_LIMITS = 1e-7;

/** What can be built only once the stiffness of the bodies is known. */
interface Working {
  readonly field: TractionField;
  readonly law: PointLaw;
  readonly judge: PointStatuses;
  layout: Layout;
  committed: { readonly layout: Layout; readonly limits?: readonly number[] };
}

/** The equations of a continuous zone. */
export class SurfaceContact implements Term {
  readonly tangent;
  readonly holds: Int32Array;
  /** Of the last converged state, for each slave node. */
  results: readonly NodeResult[];
  wear: readonly number[];
  private readonly table: Int32Array;
  /** The pairs of the slave's nodes, for results. */
  private readonly nodes: NodePairing;
  private built?: Working;
  private layouts = 0;

  constructor(
    private readonly context: Context,
    private readonly zone: Zone,
    private readonly options: ContinuousOptions,
    private readonly first: number,
  ) {
    this.table = context.unknowns.table(displacement);
    this.nodes = new NodePairing(context, { ...zone, options: { ...options, geometryUpdates: undefined } });
    this.holds = this.nodes.unknowns();
    this.results = this.nodes.initial.map(({ gap }) => openAt(gap));
    this.wear = this.results.map(() => 0);
    this.tangent = { constant: false, symmetric: !hasFriction(options) && !options.wear && !options.roughness };
  }

  /** One block for the points of a slave face that lie on one master face, or far from it. */
  couplings(): Couplings[] {
    const { field, layout } = this.working;
    return this.groups().map((group) => {
      const near = group.filter((q) => this.isNear(q));
      const multipliers = group.flatMap((q) => [
        ...layout.points[q].pressure.indices,
        ...layout.points[q].shear.indices,
      ]);
      const own = [...new Set(multipliers)].flatMap((s) =>
        Array.from({ length: field.slots }, (_, slot) => field.unknown(s, slot)),
      );
      const moving = layout.pairing.unknowns([
        ...new Set(near.flatMap((q) => layout.pairing.matches[q].pairs[0].nodes)),
      ]);
      return { size: own.length + moving.length, unknowns: Int32Array.of(...own, ...moving) };
    });
  }

  update(state: State): boolean {
    const { layout, law } = this.working;
    const { statuses } = layout;
    layout.pairing.update(state, (q) => statuses.current[2 * q]);
    // A loop on contact keeps the statuses only once something is closed: a body may have nothing else to rest on.
    const keep = !!this.options.fixedPoint?.includes("contact") && statuses.current.some(Boolean);
    const settled = statuses.adopt(this.wanted(state, keep));
    // A stiffer ρ holds a point that chatters, and a softer one lets a point that hesitates between stick and slip choose.
    const cycles = (kind: number) => layout.points.some((_, q) => statuses.isCycling(2 * q + kind));
    if (!settled) law.adaptation = { normal: cycles(0) ? 4 : 1, tangential: cycles(1) ? 1 / 4 : 1 };
    return settled;
  }

  reach(increment: Float64Array, loose: boolean): number {
    const { pairing, statuses } = this.working.layout;
    const isClosed = (q: number) =>
      statuses.current[2 * q] !== OPEN || pairing.matches[q].gap < (this.options.roughness?.height ?? -Infinity);
    return reachOf(pairing, increment, { loose, guarded: false, isClosed });
  }

  assemble(state: State, residual: Float64Array, tangent?: TangentSink): PointTraction[] {
    const { field, law, judge, layout } = this.working;
    const tractions: PointTraction[] = [];
    for (const group of this.groups()) {
      const local = new LocalEquations(state.values, this.table, tangent);
      for (const q of group) {
        const [contact, friction] = layout.statuses.current.subarray(2 * q);
        const acts = contact !== OPEN || (this.options.roughness && this.isNear(q));
        const reading = acts ? law.read(local, state, layout, q) : undefined;
        tractions[q] = law.assemble(local, layout.points[q], reading, {
          closed: contact !== OPEN,
          friction,
          free: judge.free[q] ?? [],
        });
      }
      local.flush(residual, this.tangent.symmetric);
    }
    for (const [s, node] of this.zone.slaveNodes.entries()) {
      const local = new LocalEquations(state.values, this.table, tangent);
      field.anchor(local, s, node);
      local.flush(residual);
    }
    return tractions;
  }

  /** The loops around Newton's method, the innermost first. */
  accept(state: State): boolean {
    const { law, layout } = this.working;
    if (this.options.fixedPoint?.includes("contact") && !layout.statuses.adopt(this.wanted(state, false))) return false;
    const deepest = layout.pairing.matches.reduce((most, { gap }) => Math.max(most, -gap), 0);
    return (
      this.acceptLimits(state) && layout.pairing.accept(state) && this.acceptLayout(state) && law.normal.accept(deepest)
    );
  }

  commit(state: State): void {
    const { nodes, options, working } = this;
    const { field, law, judge, layout } = working;
    nodes.update(state);
    const before = this.results;
    const tractions = this.assemble(state, new Float64Array(state.values.length));
    const results = nodeResults(state, { nodes, field, layout }, tractions, before);
    const rate = options.wear ? options.wear.coefficient / options.wear.hardness : 0;
    this.wear = this.wear.map(
      (depth, s) => depth + rate * (results[s].pressure ?? 0) * (results[s].slip - before[s].slip),
    );
    this.results = results.map((result, s) => ({ ...result, gap: result.gap + this.wear[s] }));

    const shear = results.map((_, s): [number, number, number] => [
      field.traction(s, 1, state.values),
      field.traction(s, 2, state.values),
      field.traction(s, 3, state.values),
    ]);
    law.history = { wear: this.wear, shear, normals: nodes.matches.map(({ pairs }) => pairs[0]?.normal) };
    if (options.bilateral) judge.locked = results.map(({ status }) => Number(status !== OPEN));
    judge.peak = Math.max(judge.peak, largestMagnitude(this.pressures(state)));
    judge.begun = true;
    working.committed = { layout, limits: law.limits };
    for (const part of [nodes, layout.pairing, layout.statuses, law.normal]) part.commit();
    this.rollback();
  }

  rollback(): void {
    const { working } = this;
    const { layout, limits } = working.committed;
    working.layout = layout;
    working.law.limits = limits;
    working.law.adaptation = { normal: 1, tangential: 1 };
    this.layouts = 0;
    for (const part of [this.nodes, layout.pairing, layout.statuses, working.law.normal]) part.rollback();
  }

  private get working(): Working {
    if (this.built) return this.built;
    const { context, options, nodes } = this;
    const field = new TractionField(context, nodes, this.first, hasFriction(options) ? 1 + context.dimension : 1);
    const law = new PointLaw(options, field);
    const judge = new PointStatuses(context, options, law);
    if (options.bilateral)
      judge.locked = nodes.initial.map(({ pairs }) => Number(pairs.some((pair) => nodes.touches(pair))));
    const layout = layOut(context, this.zone, options, field, nodes);
    this.built = { field, law, judge, layout, committed: { layout, limits: law.limits } };
    return this.built;
  }

  private wanted(state: State, keepContact: boolean): Uint8Array {
    const { judge, layout } = this.working;
    return judge.wanted(state, layout, largestMagnitude(this.pressures(state)), keepContact);
  }

  private pressures({ values }: State): number[] {
    return this.results.map((_, s) => this.working.field.traction(s, 0, values));
  }

  private acceptLimits(state: State): boolean {
    const { law } = this.working;
    const { limits } = law;
    if (!limits) return true;
    const renewed = this.pressures(state).map((pressure) => (this.options.friction ?? 0) * pressure);
    const scale = Math.max(largestMagnitude(renewed), 1e-4 * this.working.judge.peak);
    if (largestMagnitude(renewed.map((limit, s) => limit - limits[s])) <= SETTLED_LIMITS * scale) return true;
    law.limits = renewed;
    return false;
  }

  private acceptLayout(state: State): boolean {
    const { working, nodes, options } = this;
    const { layout, field } = working;
    const subdivided = (options.quadrature?.rule ?? "subdivided") === "subdivided" && options.sliding !== "small";
    if (!subdivided || this.layouts === MOST_LAYOUTS) return true;
    const isStale = (q: number) => layout.whole.has(layout.points[q].face) || layout.pairing.strayed(q) > STALE;
    if (!layout.points.some((_, q) => layout.statuses.current[2 * q] !== OPEN && isStale(q))) return true;
    this.layouts++;
    nodes.update(state);
    working.layout = layOut(this.context, this.zone, options, field, nodes);
    working.layout.pairing.catchUp(state);
    return false;
  }

  private isNear(q: number): boolean {
    const { pairing, statuses } = this.working.layout;
    const pair = pairing.matches[q].pairs[0];
    return (
      !!pair &&
      (statuses.current[2 * q] !== OPEN ||
        pair.gap < 0.2 * pairing.master.size(pair.foot.face) + (this.options.roughness?.height ?? 0))
    );
  }

  /** The points, by their slave face and, if they are near it, their master face. */
  private groups(): number[][] {
    const { points, pairing } = this.working.layout;
    const groups = new Map<number, number[]>();
    points.forEach(({ face }, q) => {
      const key = face + this.zone.slaveFaces.length * (this.isNear(q) ? 1 + pairing.matches[q].nearest.face : 0);
      const group = groups.get(key) ?? [];
      groups.set(key, group);
      group.push(q);
    });
    return [...groups.values()];
  }
}
