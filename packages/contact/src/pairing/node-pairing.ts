import { type Context, dot, nodePlace, type State, unitVector, type Vector, valueAt } from "@fe/model";
import { chain, type Dual, type Operands } from "../calculus/dual.ts";
import type { LocalEquations } from "../calculus/local-equations.ts";
import { Configuration } from "../geometry/configuration.ts";
import { movingFoot } from "../geometry/moving-foot.ts";
import type { MasterSurface } from "../search/master-surface.ts";
import { nodesOfFaces, type Zone } from "../zone/zone.ts";
import { Matcher } from "./matcher.ts";
import type { Match, Pair } from "./pair.ts";

/** A pair, with the derivatives of its geometry. */
export interface MovingPair {
  readonly gap: Dual;
  readonly normal: Operands;
  readonly weights: Operands;
}

/** The outcome of a search, and the positions at which it was made if the geometry is kept as it was. */
interface Search {
  readonly matches: readonly Match[];
  readonly positions?: Float64Array;
  /** How many were made in this step. */
  readonly count: number;
}

/** Pairs the slave nodes of a zone with master faces, as the two surfaces move. */
export class NodePairing {
  readonly configuration: Configuration;
  readonly master: MasterSurface;
  /** For each of the zone's slave nodes, in the trial state. */
  matches: readonly Match[] = [];
  /** The same before any load or skin. */
  readonly initial: readonly Match[];
  /** Whether the geometry follows every trial state. */
  readonly follows: boolean;
  private readonly matcher: Matcher;
  private search: Search;
  private committed: { readonly matches: readonly Match[]; readonly search: Search };

  constructor(
    private readonly context: Context,
    readonly zone: Zone,
  ) {
    const nodes = new Set([...zone.slaveNodes, ...nodesOfFaces([...zone.slaveFaces, ...zone.masterFaces])]);
    this.configuration = new Configuration(context, Int32Array.from(nodes));
    this.matcher = new Matcher(context, zone, this.configuration);
    this.master = this.matcher.master;
    this.follows = zone.options.sliding !== "small" && zone.options.geometryUpdates === undefined;
    this.search = this.searchAt(new Float64Array(context.unknowns.count), 0, 0);
    this.initial = this.matches = this.search.matches;
    this.committed = { matches: this.matches, search: this.search };
  }

  /** Moves to a trial state. `forceOf` gives the force that each present pair hands on. */
  update(state: State, forceOf?: (s: number, pair: Pair) => number): void {
    const { geometryUpdates } = this.zone.options;
    this.matches = this.matches.map((match, s) => ({
      ...match,
      pairs: match.pairs.map((pair) => ({ ...pair, force: forceOf?.(s, pair) ?? 0 })),
    }));
    if (this.follows) this.searchAgain(state.values, state.time, !!forceOf);
    else if (geometryUpdates && this.search.count === 0) this.searchAgain(state.previous, state.time);
    this.configuration.move(state.values);
    this.matches = this.matches.map((match, s) => this.measure(match, s, state));
  }

  /** A state has converged. Returns false, with new pairs, if the step has geometry updates left. */
  accept({ values, time }: State): boolean {
    if (this.search.count >= (this.zone.options.geometryUpdates ?? 0)) return true;
    this.searchAgain(values, time);
    return false;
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

  /** The geometry of a pair of the trial state, as functions of its nodes' displacements; only its gap, unless `turning`. */
  differentiate(local: LocalEquations, pair: Pair, turning = true): MovingPair {
    const { positions } = this.configuration;
    const { pairing, direction, normal: kind } = this.zone.options;
    const [point, ...corners] = pair.nodes.map((node) => local.node(node, positions));
    const gap = chain(
      pair.gap,
      [point, ...corners].flat(),
      pair.weights.flatMap((weight) => pair.normal.map((n) => weight * n)),
    );
    if (!turning || !this.follows || pairing === "nearest-node" || !local.differentiates) return { ...pair, gap };
    const face = this.zone.masterFaces[pair.foot.face];
    const foot = movingFoot(
      point,
      { face, corners, positions },
      pair.foot,
      direction && unitVector(direction, "direction"),
    );
    // A normal that is smoothed, or is the slave's, turns very nearly as the master's face does.
    const normal = Array.isArray(kind) ? pair.normal : foot.normal.map((component, i) => component.at(pair.normal[i]));
    return { gap, normal, weights: [1, ...foot.shape.map((share) => share.times(-1))] };
  }

  private searchAgain(values: Float64Array, time: number, iterating = false): void {
    this.search = this.searchAt(values, time, this.search.count + 1, iterating);
    this.matches = this.search.matches;
  }

  private searchAt(values: Float64Array, time: number, count: number, iterating = false): Search {
    this.configuration.move(values);
    const matches = this.matcher.match(this.matches, time, iterating);
    return { matches, count, positions: this.follows ? undefined : this.configuration.positions.slice() };
  }

  /** The gaps of the search, with what has moved since, less the skin, and with only a share of an initial overlap. */
  private measure(match: Match, s: number, { time, ramp = 1 }: State): Match {
    const { skin = 0 } = this.zone.options;
    const thickness =
      skin === 0 ? 0 : valueAt(skin, nodePlace(this.context.mesh.coordinates, this.zone.slaveNodes[s], time));
    const allowance = thickness + (1 - ramp) * Math.min(0, this.initial[s].gap - thickness);
    const pairs = match.pairs.map((pair) => ({
      ...pair,
      gap: dot(pair.normal, pair.foot.offset) + dot(pair.normal, this.drift(pair)) - allowance,
    }));
    return {
      ...match,
      pairs,
      gap: pairs.length > 0 ? Math.min(...pairs.map(({ gap }) => gap)) : match.nearest.distance - allowance,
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
