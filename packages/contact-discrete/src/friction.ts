import {
  blend,
  type Dual,
  LocalEquations,
  type MovingPair,
  type NodePairing,
  OPEN,
  type Pair,
  SLIDING,
} from "@fe/contact";
import {
  excludedDirections,
  type FrictionPoint,
  frictionEquation,
  frictionStatus,
  numberOf,
  type Penalty,
  slidingFreedom,
  trialForce,
  turnedWith,
  withoutFriction,
} from "@fe/contact/internal";
import { selectNodes } from "@fe/mesh";
import { type Context, displacement, type State, type Vector } from "@fe/model";
import type { Row } from "./enforcement/by-inequalities.ts";

/** What friction remembers of a node: the force on it and, if it was closed, its normal. */
export interface Memory {
  readonly force: Vector;
  readonly normal?: Vector;
}

/**
 * Coulomb friction at the slave nodes of a zone. The tangential forces are unknowns, from `first` on, in global axes.
 */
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
    private readonly penalty: Penalty,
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
    const motion = this.pairing.motionOf(state, s, pair);
    const { still, drags } = slidingFreedom(this.context, pair, motion, this.pairing.resolution);
    this.free[s] = [...(this.directions.get(node) ?? []), ...still];
    const point = this.point(local, state, s, pair, pair);
    const trial = trialForce(point).map(numberOf);
    this.ways[s] = trial.map((component) => component / (Math.hypot(...trial) || 1));
    if (drags(point)) return SLIDING;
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

  /** The directions in which a closed node has no friction, and how it gives way in the others while it sticks. */
  planeOf(s: number): { free: readonly Vector[]; compliance: number } {
    return { free: this.free[s] ?? [], compliance: this.penalty.resistance(this.stiffnessAt(s)).compliance };
  }

  commit(memories: readonly Memory[]): void {
    this.memories = memories;
  }

  save(): readonly Memory[] {
    return this.memories;
  }

  private force(local: LocalEquations, s: number): Dual[] {
    const { augmentation } = this.penalty.resistance(this.stiffnessAt(s));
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
      ...this.penalty.resistance(this.stiffnessAt(s)),
      force: this.force(local, s),
      forceBefore: memory
        ? turnedWith(memory.force, memory.normal, pair.normal).map((component) => -component)
        : [0, 0, 0],
      motion: this.pairing.motion(local, state, s, pair, weights),
      without: withoutFriction(normal, this.free[s] ?? []),
    };
  }
}

interface Judgement {
  readonly pressing: number;
  readonly before: number;
  readonly tolerance: number;
}
