import {
  blend,
  Dual,
  LocalEquations,
  type MovingPair,
  type NodePairing,
  type NodeResult,
  OPEN,
  openAt,
  type Pair,
  reachOf,
  SLIDING,
  STICKING,
} from "@fe/contact";
import { normalClosure, stickingClosures } from "@fe/contact/internal";
import {
  type Closure,
  type Context,
  type Couplings,
  displacement,
  type Restraint,
  type State,
  type TangentSink,
  type Term,
  type Vector,
} from "@fe/model";
import { addScaled, type Saved } from "@fe/model/internal";
import type { Enforcement } from "./enforcement/enforcement.ts";
import type { NodeFriction } from "./friction.ts";
import { NodeStatuses } from "./node-statuses.ts";

/** The equations of a discrete zone, node by node. */
export class NodeContact implements Term {
  /** Of the last converged state. */
  results: readonly NodeResult[];
  readonly holds: Int32Array;
  private settled = true;
  private readonly table: Int32Array;
  private readonly statuses: NodeStatuses;

  constructor(
    private readonly context: Context,
    private readonly pairing: NodePairing,
    private readonly normal: Enforcement,
    private readonly friction?: NodeFriction,
  ) {
    const { initial } = pairing;
    this.table = context.unknowns.table(displacement);
    this.holds = pairing.unknowns();
    this.statuses = new NodeStatuses(context, pairing, normal, friction);
    this.results = initial.map(({ gap }) => openAt(gap));
  }

  get tangent(): Term["tangent"] {
    return this.normal.byMultipliers || this.friction
      ? { constant: false, symmetric: !this.friction && this.pairing.symmetric }
      : undefined;
  }

  /** Pairs that are far from closing are left out, since they would only fill the factors. */
  couplings(): Couplings[] {
    if (!this.tangent) return [];
    return this.pairing.matches.map(({ pairs }, s) => {
      const near = pairs.filter(
        ({ gap, foot, slot }) => this.statuses.isClosed(s, slot) || gap < this.pairing.master.size(foot.face),
      );
      const own = [...this.normal.unknowns(s), ...(this.friction?.unknowns(s) ?? [])];
      const unknowns = Int32Array.from(new Set([...own, ...this.pairing.unknowns(near.flatMap(({ nodes }) => nodes))]));
      return { size: unknowns.length, unknowns };
    });
  }

  update(state: State): boolean {
    const { statuses, friction } = this;
    this.pairing.update(state, (s, pair) => statuses.forceOf(s, pair, state.values));
    this.settled = statuses.update(state);
    this.normal.linearise?.({
      isBilateral: (s, pair) => statuses.isBilateral(s, pair),
      frictionEffect: friction && ((s) => (statuses.frictionAt(s) === SLIDING ? friction.effect(s) : [])),
    });
    return this.settled;
  }

  inequalities() {
    return this.normal.inequalities?.() ?? [];
  }

  reach(increment: Float64Array, restraint: Restraint): number {
    const isClosed = (s: number, slot: number) => this.statuses.isClosed(s, slot);
    return reachOf(this.pairing, increment, { restraint, guarded: !this.normal.byMultipliers, isClosed });
  }

  assemble(state: State, residual: Float64Array, tangent?: TangentSink): void {
    const { pairing, normal, friction, statuses } = this;
    pairing.matches.forEach(({ pairs }, s) => {
      const local = new LocalEquations(state.values, this.table, tangent);
      const moving = new Map<Pair | undefined, MovingPair>();
      let normalForce = new Dual(0);
      for (let slot = 0; slot < this.context.dimension; slot++) {
        const pair = pairs.find((one) => one.slot === slot);
        const acts = pair && (statuses.isClosed(s, slot) || statuses.forceOf(s, pair, state.values) !== 0);
        // The stiffness of turning normals can be negative, which the algorithms for inequalities cannot take.
        // And while statuses change, the forces are too far off to say how large it is.
        const geometry = acts ? pairing.differentiate(local, pair, normal.byMultipliers && this.settled) : undefined;
        const force = normal.enforce(local, s, slot, geometry?.gap);
        if (!pair || !geometry) continue;
        local.push(pair.nodes, geometry.weights, blend([force], [geometry.normal]));
        moving.set(pair, geometry);
        // A node that is held back from opening presses on nothing.
        if (force.value > 0 || !statuses.isBilateral(s, pair)) normalForce = normalForce.plus(force);
      }
      const [pair, status] = [statuses.lead(s), statuses.frictionAt(s)];
      const geometry = moving.get(pair);
      friction?.assemble(
        local,
        state,
        s,
        pair && geometry && status !== OPEN ? { pair, geometry, status, normalForce } : undefined,
      );
      local.flush(residual, this.tangent?.symmetric);
    });
  }

  accept(state: State, restraint: Restraint): boolean {
    return (
      this.pairing.accept(state) && (this.normal.accept?.(state) ?? true) && this.statuses.accept(restraint === "loose")
    );
  }

  commit(state: State): void {
    const { pairing, statuses } = this;
    this.results = pairing.matches.map((_, s) => this.resultOf(s, state));
    this.friction?.commit(
      this.results.map(({ tangentForce }, s) => ({ force: tangentForce, normal: statuses.lead(s)?.normal })),
    );
    pairing.warnOfImposedOverlap();
    statuses.commit(this.results.map(({ status }) => status !== OPEN));
    this.normal.commit();
    pairing.commit();
  }

  closures(): Closure[] {
    const { pairing, statuses, table } = this;
    const carriersOf = ({ nodes, weights, normal }: Pair) =>
      nodes.map((node, a) => ({ node, weight: weights[a], along: normal.map((part) => weights[a] * part) }));
    return this.results.flatMap(({ status }, s) => {
      const closed = pairing.matches[s].pairs.filter((pair) => pair.force > 0 || statuses.isBilateral(s, pair));
      const lead = status === STICKING ? statuses.lead(s) : undefined;
      return [
        ...closed.map((pair) => normalClosure(table, carriersOf(pair), this.normal.resistance(s).compliance)),
        ...(lead && this.friction
          ? stickingClosures(table, carriersOf(lead), { normal: lead.normal, ...this.friction.planeOf(s) })
          : []),
      ];
    });
  }

  rollback(): void {
    this.statuses.history.rollback();
    this.normal.rollback();
    this.pairing.rollback();
  }

  save() {
    const { results, statuses, normal, friction, pairing } = this;
    return {
      results,
      statuses: statuses.history.save(),
      normal: normal.save(),
      friction: friction?.save(),
      pairing: pairing.save(),
    };
  }

  restore({ results, statuses, normal, friction = [], pairing }: Saved<NodeContact>): void {
    this.results = results;
    this.statuses.history.restore(statuses);
    this.normal.restore(normal);
    this.friction?.commit(friction);
    this.pairing.restore(pairing);
  }

  private resultOf(s: number, state: State): NodeResult {
    const { values } = state;
    const { pairing, statuses, friction } = this;
    const { pairs, gap } = pairing.matches[s];
    const { slip } = this.results[s];
    const lead = statuses.lead(s, (pair) => statuses.forceOf(s, pair, values) > 0 || statuses.isBilateral(s, pair));
    if (!lead) return { ...openAt(gap), slip };

    const status = statuses.frictionAt(s) || SLIDING;
    const tangentForce: Vector = friction && statuses.frictionAt(s) ? friction.forceOn(s, values) : [0, 0, 0];
    const force: Vector = [...tangentForce];
    let normalForce = 0;
    for (const pair of pairs) {
      normalForce += statuses.forceOf(s, pair, values);
      addScaled(force, statuses.forceOf(s, pair, values), pair.normal);
    }
    return {
      gap,
      status,
      normalForce,
      tangentForce,
      force,
      slip: slip + (status === SLIDING ? pairing.slidIn(state, s, lead) : 0),
    };
  }
}
