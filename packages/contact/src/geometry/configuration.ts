import { type Context, displacement, type State } from "@fe/model";
import { largestMagnitude } from "@fe/model/internal";

/** Something that moves like a node but is none: a point, or without a `place` a vector that is zero at the start. */
export interface Extra {
  /** Along x, y and z, with −1 for a component that the space lacks. */
  readonly unknowns: ArrayLike<number>;
  readonly place?: readonly number[];
}

/** A loop on geometry ends when no node has moved by more than this share of the step's largest motion. */
const SETTLED = 1e-6;

/** Where some nodes are in a trial state, measured from their centre so that nothing is lost far from the origin. */
export class Configuration {
  /** The given nodes, then the extras, which are numbered on from the mesh's last node. */
  readonly nodes: Int32Array;
  /** Three for each node of the mesh and each extra; only those of `nodes` move. */
  readonly positions: Float64Array;
  /** The displacement unknown behind each of those. */
  readonly table: Int32Array;
  /** The round-off of a difference of two positions. */
  resolution = 0;
  private readonly initial: Float64Array;

  constructor({ mesh, unknowns }: Context, nodes: Int32Array, extras: readonly Extra[] = []) {
    const { coordinates } = mesh;
    const centre = [0, 1, 2].map((i) => nodes.reduce((sum, node) => sum + coordinates[3 * node + i], 0) / nodes.length);
    this.initial = new Float64Array(coordinates.length + 3 * extras.length);
    this.initial.set(coordinates.map((x, k) => x - centre[k % 3]));
    this.table = new Int32Array(this.initial.length);
    this.table.set(unknowns.table(displacement));
    extras.forEach(({ unknowns: own, place = centre }, e) => {
      this.table.set(own, coordinates.length + 3 * e);
      this.initial.set(
        centre.map((c, i) => (place[i] ?? c) - c),
        coordinates.length + 3 * e,
      );
    });
    this.nodes = Int32Array.from([...nodes, ...extras.map((_, e) => coordinates.length / 3 + e)]);
    this.positions = this.initial.slice();
  }

  /** Whether the nodes are so near to where they were `then` that pairing them again would change nothing. */
  isStill(then: Float64Array | undefined, { values, previous }: Pick<State, "values" | "previous">): boolean {
    const change = largestMagnitude(this.positions.map((x, k) => x - (then?.[k] ?? x)));
    let step = 0;
    for (const node of this.nodes)
      for (let i = 0; i < 3; i++)
        step = Math.max(step, Math.abs(this.component(values, node, i) - this.component(previous, node, i)));
    return change <= SETTLED * step + this.resolution;
  }

  /** `values` holds every unknown. */
  move(values: Float64Array): void {
    const { positions, initial, table } = this;
    let largest = 0;
    for (const node of this.nodes) {
      for (let k = 3 * node; k < 3 * node + 3; k++) {
        positions[k] = initial[k] + (table[k] < 0 ? 0 : values[table[k]]);
        largest = Math.max(largest, Math.abs(positions[k]));
      }
    }
    this.resolution = 16 * Number.EPSILON * largest;
  }

  /** Σ weight · (the displacement of a node), from a vector over all unknowns. */
  blend(values: Float64Array, nodes: readonly number[], weights: readonly number[]): number[] {
    return [0, 1, 2].map((i) => nodes.reduce((sum, node, a) => sum + weights[a] * this.component(values, node, i), 0));
  }

  component(values: Float64Array, node: number, i: number): number {
    const unknown = this.table[3 * node + i];
    return unknown < 0 ? 0 : values[unknown];
  }
}

/** The unknowns of some nodes, from a table that has −1 for a component that the space lacks. */
export function unknownsAt(table: Int32Array, nodes: Iterable<number>, dimension: number): number[] {
  const unknowns: number[] = [];
  for (const node of nodes) for (let i = 0; i < dimension; i++) unknowns.push(table[3 * node + i]);
  return unknowns;
}
