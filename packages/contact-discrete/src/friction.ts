import {
  blend,
  blockedDirections,
  type Dual,
  excludedDirections,
  type FrictionPoint,
  frictionEquation,
  frictionStatus,
  LocalEquations,
  type MovingPair,
  type NodePairing,
  numberOf,
  OPEN,
  type Pair,
  SLIDING,
  slipOf,
  trialForce,
  withoutFriction,
} from "@fe/contact";
import { selectNodes } from "@fe/mesh";
import { type Context, cross, displacement, dot, type State, type Vector } from "@fe/model";
import type { Row } from "./enforcement/by-inequalities.ts";
import { type Penalty, resistanceOf } from "./enforcement/by-multipliers.ts";

/** What friction remembers of a node: the force on it and, if it was closed, its normal. */
interface Memory {
  readonly force: Vector;
  readonly normal?: Vector;
}

/** Coulomb friction at the slave nodes of a zone. The tangential forces are unknowns, from `first` on, in global axes. */
export class NodeFriction {
  private readonly coefficient: number;
  private readonly excluded: ReadonlySet<number>;
  private readonly directions: ReadonlyMap<number, Vector[]>;
  private readonly table: Int32Array;
  private memories: readonly Memory[] = [];
  /** For each closed node of the trial state: its directions without friction, and the way that it would slide. */
  private readonly free: Vector[][] = [];
  private readonly ways: number[][] = [];

  constructor(
    private readonly context: Context,
    private readonly pairing: NodePairing,
    private readonly stiffnessAt: (s: number) => number,
    private readonly first: number,
    private readonly penalty?: Penalty,
  ) {
    const { options } = pairing.zone;
    this.table = context.unknowns.table(displacement);
    this.coefficient = options.friction ?? 0;
    this.excluded = new Set(selectNodes(context.mesh, options.excludeFriction ?? []));
    this.directions = excludedDirections(context, options);
  }

  unknowns(s: number): number[] {
    const { dimension } = this.context;
    return Array.from({ length: dimension }, (_, i) => this.first + s * dimension + i);
  }

  /** The status that a closed node calls for, under the augmented normal force `pressing`. OPEN means no friction. */
  status(state: State, s: number, pair: Pair, { pressing, before, tolerance }: Judgement): number {
    const local = new LocalEquations(state.values, this.table);
    const node = pair.nodes[0];
    if (this.excluded.has(node)) return OPEN;
    const motion = this.motion(local, state, pair.nodes, pair.weights).map(numberOf);
    const blocked = blockedDirections(this.context, pair.nodes, pair.weights);
    // Where supports drag the node along the master, friction is real, and they bear it.
    const isDragged = (direction: Vector) =>
      Math.abs(dot(direction, motion)) > 1e-6 * Math.hypot(...motion) + this.pairing.configuration.resolution;
    this.free[s] = [...(this.directions.get(node) ?? []), ...blocked.filter((direction) => !isDragged(direction))];

    const point = this.point(local, state, s, pair, pair);
    const trial = trialForce(point).map(numberOf);
    this.ways[s] = trial.map((component) => component / (Math.hypot(...trial) || 1));
    const slip = slipOf(point).map(numberOf);
    const dragged = blocked.some(
      (direction) => isDragged(direction) && Math.abs(dot(direction, slip)) > 0.1 * Math.abs(dot(direction, motion)),
    );
    if (dragged && !this.penalty) return SLIDING;
    return frictionStatus(point, this.coefficient * pressing, before, tolerance);
  }

  /** Adds the force and the equations of a node. `contact` is absent unless it is closed and has friction. */
  assemble(
    local: LocalEquations,
    state: State,
    s: number,
    contact?: { pair: Pair; geometry: MovingPair; status: number; normalForce: Dual },
  ): void {
    let equations = this.force(local, s);
    if (contact) {
      const { pair, geometry, status, normalForce } = contact;
      const point = this.point(local, state, s, pair, geometry);
      local.push(pair.nodes, geometry.weights, blend([-1], [point.force]));
      equations = frictionEquation(point, status, normalForce.times(this.coefficient));
    }
    for (const [i, unknown] of this.unknowns(s).entries()) local.add(unknown, equations[i]);
  }

  /** Minus the derivatives of a sliding node's equations by its normal force. */
  effect(s: number): Row {
    return this.unknowns(s).map((unknown, i) => [unknown, this.coefficient * this.ways[s][i]]);
  }

  /** The force on a closed node. */
  forceOn(s: number, values: Float64Array): Vector {
    const [x, y, z] = this.force(new LocalEquations(values, this.table), s).map(({ value }) => 0 - value);
    return [x, y, z];
  }

  commit(memories: readonly Memory[]): void {
    this.memories = memories;
  }

  /** Σ weight · displacement since the last converged state. With the present weights, it vanishes in any rigid motion. */
  private motion(
    local: LocalEquations,
    { previous }: State,
    nodes: readonly number[],
    weights: MovingPair["weights"],
  ): Dual[] {
    const steps = nodes.map((node) =>
      local.node(node).map((u, i) => u.minus(this.pairing.configuration.component(previous, node, i))),
    );
    return blend(weights, steps);
  }

  private force(local: LocalEquations, s: number): Dual[] {
    const { augmentation } = resistanceOf(this.stiffnessAt(s), this.penalty);
    const unknowns = this.unknowns(s);
    return [0, 1, 2].map((i) => local.unknown(unknowns[i] ?? -1).times(augmentation));
  }

  private point(
    local: LocalEquations,
    state: State,
    s: number,
    pair: Pair,
    { normal, weights }: Omit<MovingPair, "gap">,
  ): FrictionPoint {
    const memory = this.memories[s];
    return {
      ...resistanceOf(this.stiffnessAt(s), this.penalty),
      force: this.force(local, s),
      forceBefore: memory ? turned(memory, pair.normal).map((component) => -component) : [0, 0, 0],
      motion: this.motion(local, state, pair.nodes, weights),
      without: withoutFriction(normal, this.free[s] ?? []),
    };
  }
}

interface Judgement {
  readonly pressing: number;
  readonly before: number;
  readonly tolerance: number;
}

/** A remembered force, turned as its normal has turned. */
function turned({ force, normal: old = [0, 0, 0] }: Memory, normal: Vector): number[] {
  const axis = cross(old, normal);
  const once = cross(axis, force);
  const twice = cross(axis, once);
  return force.map((component, i) => component + once[i] + twice[i] / Math.max(1e-3, 1 + dot(old, normal)));
}
