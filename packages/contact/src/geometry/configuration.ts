import { type Context, displacement } from "@fe/model";

/** Where some nodes are in a trial state, measured from their centre so that nothing is lost far from the origin. */
export class Configuration {
  /** Three for each node of the mesh; only the given nodes are filled. */
  readonly positions: Float64Array;
  /** The round-off of a difference of two positions. */
  resolution = 0;
  private readonly initial: Float64Array;
  private readonly table: Int32Array;

  constructor(
    { mesh, unknowns }: Context,
    readonly nodes: Int32Array,
  ) {
    const { coordinates } = mesh;
    const centre = [0, 1, 2].map((i) => nodes.reduce((sum, node) => sum + coordinates[3 * node + i], 0) / nodes.length);
    this.initial = coordinates.map((x, k) => x - centre[k % 3]);
    this.positions = this.initial.slice();
    this.table = unknowns.table(displacement);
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
