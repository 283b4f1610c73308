import type { TangentSink } from "@fe/model";
import { blank, Dual, numberOf, type Operands } from "./dual.ts";

/** The equations of one contact point, over the few unknowns that they turn out to touch. */
export class LocalEquations {
  private readonly unknowns: number[] = [];
  private readonly slots = new Map<number, number>();
  private readonly variables: Dual[] = [];
  /** What has been added: to which slot or, without a tangent, unknown, and how much of which number. */
  private readonly rows: number[] = [];
  private readonly numbers: Dual[] = [];
  private readonly scales: number[] = [];
  private readonly stiffnesses: ((block: Float64Array, size: number) => void)[] = [];

  /** `table` gives the displacement unknowns of the nodes. Without a `tangent`, no derivative is computed. */
  constructor(
    private readonly values: Float64Array,
    private readonly table: Int32Array,
    private readonly tangent?: TangentSink,
  ) {}

  /** Whether its numbers carry derivatives. */
  get differentiates(): boolean {
    return !!this.tangent;
  }

  /** @internal How many unknowns have a slot so far. */
  get size(): number {
    return this.unknowns.length;
  }

  /** @internal The slot of a node's displacement along an axis; −1 if it lacks that. */
  slotAt(node: number, axis: number): number {
    const unknown = this.table[3 * node + axis];
    return unknown < 0 ? -1 : this.slotOf(unknown);
  }

  /** @internal Empty equations in the same state, whose numbers these can adopt. */
  sibling(): LocalEquations {
    return new LocalEquations(this.values, this.table, this.tangent);
  }

  /** The value of an unknown; zero for −1, which a node has where it lacks a component. */
  unknown(index: number): Dual {
    if (index < 0) return ZERO;
    return this.tangent ? this.variables[this.slotOf(index)] : new Dual(this.values[index]);
  }

  /** The displacement of a node or, with `positions`, its position. */
  node(node: number, positions?: Float64Array): Dual[] {
    const parts: Dual[] = [];
    for (let k = 3 * node; k < 3 * node + 3; k++) {
      const motion = this.unknown(this.table[k]);
      parts.push(positions ? motion.at(positions[k]) : motion);
    }
    return parts;
  }

  /** @internal Numbers of other local equations, with their derivatives by the unknowns of these. */
  adopt(other: LocalEquations, numbers: readonly Dual[]): Dual[] {
    const slots = other.unknowns.map((unknown) => this.slotOf(unknown));
    return numbers.map(({ value, slopes, first }) => {
      const moved = blank(this.unknowns.length);
      for (let k = 0; k < moved.length; k++) moved[k] = 0;
      for (let k = 0; k < slopes.length; k++) moved[slots[first + k]] = slopes[k];
      return new Dual(value, moved);
    });
  }

  /** Adds `scale · value` to the residual of an unknown. */
  add(index: number, value: Dual, scale = 1): void {
    if (index < 0) return;
    this.rows.push(this.tangent ? this.slotOf(index) : index);
    this.numbers.push(value);
    this.scales.push(scale);
  }

  /** @internal The same for a node's displacement along an axis. */
  addAt(node: number, axis: number, value: Dual, scale = 1): void {
    this.add(this.table[3 * node + axis], value, scale);
  }

  /** @internal At `flush`, lets a function add to the tangent, which has a row and a column for each slot. */
  addStiffness(add: (block: Float64Array, size: number) => void): void {
    this.stiffnesses.push(add);
  }

  /** Lets `weights[a] · force` push on each node, which takes it off the residual. */
  push(nodes: ArrayLike<number>, weights: Operands, force: readonly Dual[]): void {
    for (let a = 0; a < nodes.length; a++) {
      const weight = weights[a];
      for (let i = 0; i < 3; i++) {
        const unknown = this.table[3 * nodes[a] + i];
        this.add(unknown, force[i], -numberOf(weight));
        if (typeof weight !== "number") this.add(unknown, weight.at(0), -force[i].value);
      }
    }
  }

  /** Adds everything to the model's equations. With `symmetric`, the tangent is averaged with its transpose. */
  flush(residual: Float64Array | undefined, symmetric = false): void {
    const { unknowns, rows, numbers, scales, tangent } = this;
    const size = unknowns.length;
    for (let n = 0; residual && n < rows.length; n++)
      residual[tangent ? unknowns[rows[n]] : rows[n]] += scales[n] * numbers[n].value;
    if (!tangent || size === 0) return;
    if (scratch.length < size * size) scratch = new Float64Array(2 * size * size);
    const block = scratch.fill(0, 0, size * size);
    for (let n = 0; n < rows.length; n++)
      addRow(block, rows[n] * size + numbers[n].first, scales[n], numbers[n].slopes);
    for (const add of this.stiffnesses) add(block, size);
    for (let i = 1; symmetric && i < size; i++) {
      for (let j = 0; j < i; j++)
        block[i * size + j] = block[j * size + i] = (block[i * size + j] + block[j * size + i]) / 2;
    }
    tangent.add(unknowns, block);
  }

  private slotOf(index: number): number {
    const known = this.slots.get(index);
    if (known !== undefined) return known;
    const slot = this.unknowns.push(index) - 1;
    this.slots.set(index, slot);
    this.variables.push(new Dual(this.values[index], UNIT, slot));
    return slot;
  }
}

function addRow(block: Float64Array, at: number, scale: number, slopes: readonly number[]): void {
  for (let k = 0; k < slopes.length; k++) block[at + k] += scale * slopes[k];
}

const ZERO = new Dual(0);
const UNIT = blank(1).fill(1);
let scratch = new Float64Array(0);
