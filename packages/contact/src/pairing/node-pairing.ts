import { nodeLabel } from "@fe/mesh";
import { type Context, displacement, type State, type Vector } from "@fe/model";
import { addScaled, dot, type Face } from "@fe/model/internal";
import { blend, Dual, type Operands } from "../calculus/dual.ts";
import type { LocalEquations } from "../calculus/local-equations.ts";
import { Configuration, unknownsAt } from "../geometry/configuration.ts";
import { type RulePoint, subdividedRule } from "../integration/subdivision.ts";
import type { Foot, MasterSurface } from "../search/master-surface.ts";
import { allowanceOf, TOUCHING, touches } from "../zone/allowance.ts";
import { nodesOfFaces, type Zone } from "../zone/zone.ts";
import { fixedPair, type MovingPair, pairDifferentiator } from "./differentiation.ts";
import { Matcher } from "./matcher.ts";
import { measuresDistance } from "./normals.ts";
import type { Match, Pair } from "./pair.ts";
import { interpolate, type SlavePoint } from "./slave-point.ts";

/** The outcome of a search, and the positions at which it was made if the geometry is kept as it was. */
interface Search {
  readonly matches: readonly Match[];
  readonly positions?: Float64Array;
  /** How many were made in this step. */
  readonly count: number;
}

/** What is paired, and how often. */
export interface PairingOptions {
  /** The zone's slave nodes by default, each of which may then be held by several faces. */
  readonly points?: readonly SlavePoint[];
  /** Keeps the geometry during the iterations, and renews it until it no longer changes. */
  readonly fixedPoint?: boolean;
}

const originsOf = (matches: readonly Match[]) => matches.map(({ nearest: { face, shape } }) => ({ face, shape }));

/** Pairs the slave points of a zone with master faces, as the two surfaces move. */
export class NodePairing {
  /** @internal */
  readonly configuration: Configuration;
  /** @internal */
  readonly master: MasterSurface;
  /** The displacement unknowns, three for each node, with −1 for a component that the space lacks. */
  readonly table: Int32Array;
  /** Below, `s` is an index into these. */
  readonly points: readonly SlavePoint[];
  /** For each point, in the trial state. */
  matches: readonly Match[] = [];
  /** The same before any load or skin. */
  readonly initial: readonly Match[];
  /** Whether the geometry follows every trial state. */
  private readonly follows: boolean;
  /** Whether the normal forces have a symmetric tangent. */
  readonly symmetric: boolean;
  private readonly matcher: Matcher;
  private differentiator?: ReturnType<typeof pairDifferentiator>;
  /** The most searches of a step, where the geometry does not follow. */
  private readonly updates: number;
  /** Where each point lay on the master when it was chosen. */
  private origins: readonly Pick<Foot, "face" | "shape">[];
  private search: Search;
  private committed: { readonly matches: readonly Match[]; readonly search: Search };

  constructor(
    private readonly context: Context,
    readonly zone: Zone,
    { points, fixedPoint }: PairingOptions = {},
  ) {
    this.points = points ?? Array.from(zone.slaveNodes, (node) => ({ nodes: [node], shape: [1] }));
    this.table = context.unknowns.table(displacement);
    this.updates = fixedPoint ? Infinity : (zone.options.geometryUpdates ?? 0);
    const nodes = new Set([...zone.slaveNodes, ...nodesOfFaces([...zone.slaveFaces, ...zone.masterFaces])]);
    this.configuration = new Configuration(context, Int32Array.from(nodes));
    this.matcher = new Matcher(context, zone, this.configuration, this.points, !points);
    this.master = this.matcher.master;
    this.follows = zone.options.sliding !== "small" && this.updates === 0;
    this.symmetric = !this.follows || measuresDistance(zone);
    this.search = this.searchAt(new Float64Array(context.unknowns.count), 0, 0);
    this.initial = this.matches = this.search.matches;
    this.origins = originsOf(this.matches);
    this.committed = { matches: this.matches, search: this.search };
    if (!points) this.matcher.checkSides(this.initial);
  }

  /** The round-off of a gap in the trial state. */
  get resolution(): number {
    return this.configuration.resolution;
  }

  /** The size of the master's face that is nearest to a point. */
  sizeAt(s: number): number {
    return this.master.size(this.matches[s].nearest.face);
  }

  /**
   * A rule for a slave face that is exact to `degree` on each piece between the projected edges of the master, as both
   * lie in the trial state. Nothing for a face that is farther from the master than `distance` and half its size.
   */
  subdividedRule(face: Face, degree: number, distance: number): RulePoint[] | undefined {
    return subdividedRule(face, this.master, degree, distance);
  }

  /**
   * Moves to a trial state. `forceOf` gives the force that each present pair hands on, or any positive number if it is
   * closed: a point that has just sunk in without one stays with the face through which it has entered.
   */
  update(state: State, forceOf?: (s: number, pair: Pair) => number): void {
    this.matches = this.matches.map((match, s) => ({
      ...match,
      pairs: match.pairs.map((pair) => ({ ...pair, force: forceOf?.(s, pair) ?? 0 })),
    }));
    if (this.follows) this.searchAgain(state.values, state.time, !!forceOf);
    else if (this.updates > 0 && this.search.count === 0) this.searchAgain(state.previous, state.time);
    this.configuration.move(state.values);
    this.matches = this.matches.map((match, s) => this.measure(match, s, state));
  }

  /** A state has converged. Returns false, with new pairs, if the step has geometry updates left. */
  accept({ values, previous, time }: State): boolean {
    if (this.search.count >= this.updates) return true;
    if (this.configuration.isStill(this.search.positions, { values, previous })) return true;
    this.searchAgain(values, time);
    return false;
  }

  /** @internal Brings a pairing that was made in the middle of a step to where the others are. */
  catchUp(state: State): void {
    this.searchAgain(state.previous, state.time);
    this.committed = { matches: this.matches, search: this.search };
    this.searchAgain(state.values, state.time);
    this.origins = originsOf(this.matches);
  }

  /** The displacement unknowns of some nodes, or of both surfaces. */
  unknowns(nodes: Iterable<number> = this.configuration.nodes): Int32Array {
    return Int32Array.from(unknownsAt(this.table, nodes, this.context.dimension));
  }

  /** @internal Whether a pair is as good as closed or, on a hint, within a face of it. */
  touches({ gap, foot }: Pick<Pair, "gap" | "foot">, hinted = false): boolean {
    return touches(gap, this.master.size(foot.face), hinted);
  }

  /** @internal Whether supports and links leave a gap no freedom. They then carry the force. */
  isDecided({ nodes, weights, normal }: Pair): boolean {
    const row = weights.flatMap((weight) => normal.slice(0, this.context.dimension).map((n) => weight * n));
    return this.context.reduce(this.unknowns(nodes), row).size === 0;
  }

  /** @internal Warns of an overlap that supports or links impose, and that contact therefore leaves alone. */
  warnOfImposedOverlap(): void {
    const least = TOUCHING * this.master.span();
    const pair = this.matches.flatMap(({ pairs }) => pairs).find((one) => one.gap < -least && this.isDecided(one));
    if (pair)
      this.context.warn(`supports or links hold node ${nodeLabel(this.context.mesh, pair.nodes[0])} inside the master`);
  }

  /** @internal How far a point has slid over the master since it was chosen, in sizes of its face. */
  strayed(s: number): number {
    const { face, shape } = this.origins[s];
    const { positions } = this.configuration;
    const then = interpolate({ nodes: [...this.zone.masterFaces[face].nodes], shape: [...shape] }, positions);
    const now = interpolate(this.points[s], positions).map((x, i) => x - this.matches[s].nearest.offset[i]);
    return Math.hypot(...now.map((x, i) => x - then[i])) / Math.min(this.master.size(face), this.sizeAt(s));
  }

  /**
   * @internal The motion of point s over the master since the last converged state; only its tangential part means
   * anything. With the present weights, and the gap as it stood, that part vanishes in any rigid motion.
   */
  motionOf({ values, previous }: State, s: number, { nodes, weights }: Pair): number[] {
    const motion = this.configuration.blend(values, nodes, weights);
    addScaled(motion, -1, this.configuration.blend(previous, nodes, weights));
    const before = this.committed.matches[s].pairs[0];
    if (before && before.gap < 0.5 * this.master.size(before.foot.face))
      addScaled(motion, dot(before.normal, before.foot.offset), before.normal);
    return motion;
  }

  /**
   * The motion of a point over the master since the last converged state, as a function of the nodes' displacements and
   * of the pair's `weights`. Only its tangential part means anything.
   */
  motion(local: LocalEquations, state: State, s: number, pair: Pair, weights: Operands): Dual[] {
    const stepOf = (node: number) =>
      local.node(node).map((u, i) => u.at(u.value - this.configuration.component(state.previous, node, i)));
    const moving = local.differentiates ? blend(weights, pair.nodes.map(stepOf)) : [];
    return this.motionOf(state, s, pair).map((value, i) => moving[i]?.at(value) ?? new Dual(value));
  }

  /** The length of the tangential part of a pair's motion in this step. */
  slidIn(state: State, s: number, pair: Pair): number {
    const motion = this.motionOf(state, s, pair);
    addScaled(motion, -dot(motion, pair.normal), pair.normal);
    return Math.hypot(...motion);
  }

  commit(): void {
    const matches = this.matches.map((match) => ({ ...match, left: [] }));
    this.committed = { matches, search: { ...this.search, count: 0 } };
    this.rollback();
  }

  rollback(): void {
    this.matches = this.committed.matches;
    this.search = this.committed.search;
  }

  save(): unknown {
    return this.history();
  }

  private history() {
    const { matches, search } = this.committed;
    // Where the geometry follows, the next update searches anew.
    return { matches, search: this.follows ? undefined : search, origins: this.origins };
  }

  restore(saved: unknown): void {
    const { matches, search = { matches, count: 0 }, origins } = saved as ReturnType<NodePairing["history"]>;
    [this.committed, this.origins] = [{ matches, search }, origins];
    this.rollback();
  }

  /**
   * The geometry of a pair of the trial state, as functions of its nodes' displacements; only its gap, unless
   * `turning`.
   */
  differentiate(local: LocalEquations, pair: Pair, turning = true): MovingPair {
    if (!(turning && this.follows && local.differentiates)) return fixedPair(local, pair);
    this.differentiator ??= pairDifferentiator(this.zone, this.configuration.positions);
    return this.differentiator(local, pair);
  }

  private searchAgain(values: Float64Array, time: number, iterating = false): void {
    this.search = this.searchAt(values, time, this.search.count + 1, iterating);
    this.matches = this.search.matches;
  }

  private searchAt(values: Float64Array, time: number, count: number, iterating = false): Search {
    this.configuration.move(values);
    this.differentiator = undefined;
    const matches = this.matcher.match(this.matches, time, iterating);
    return { matches, count, positions: this.follows ? undefined : this.configuration.positions.slice() };
  }

  /** The gaps of the search, with what has moved since, less the skin, and with only a share of an initial overlap. */
  private measure(match: Match, s: number, state: State): Match {
    const allowance = allowanceOf(this.zone.options, this.initial[s].gap, this.matcher.skinAt(s, state.time), state);
    const pairs = match.pairs.map((pair) => ({
      ...pair,
      gap: dot(pair.normal, pair.foot.offset) + dot(pair.normal, this.drift(pair)) - pair.thickness - allowance,
    }));
    return {
      ...match,
      pairs,
      gap:
        pairs.length > 0
          ? Math.min(...pairs.map(({ gap }) => gap))
          : this.matcher.distanceOf(s, match.nearest) - allowance,
    };
  }

  private drift({ nodes, weights }: Pair): Vector {
    const [now, then] = [this.configuration.positions, this.search.positions];
    const drift: Vector = [0, 0, 0];
    if (then)
      for (const [a, node] of nodes.entries())
        for (let i = 0; i < 3; i++) drift[i] += weights[a] * (now[3 * node + i] - then[3 * node + i]);
    return drift;
  }
}
