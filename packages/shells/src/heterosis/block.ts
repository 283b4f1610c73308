import { nodesOf, type ReferenceCell } from "@fe/mesh";
import { type Context, displacement, rotation, type State, type TangentSink, type Vector } from "@fe/model";
import { noStress } from "../faults.ts";
import { Heating } from "../section/heating.ts";
import type { RecalledPoint } from "../section/outputs.ts";
import type { Section } from "../section/section.ts";
import type { SectionedBlock } from "../section/term.ts";
import type { CellGeometry } from "./cell-geometry.ts";
import { CellKernel, type Wanted } from "./cell-kernel.ts";
import { NodeTurns, TURN } from "./node-turns.ts";
import { D1, D2, X1, X2 } from "./station.ts";

/** Heterosis cells of one type. The kernels strain and integrate them. */
export class HeterosisBlock implements SectionedBlock {
  /** The unknowns of each cell, `size` at a time: the translations of its rim, then the rotations of all its nodes. */
  readonly unknowns: Int32Array;
  readonly size: number;
  readonly reference: ReferenceCell;
  readonly points: Float64Array;
  held?: Uint8Array;
  private readonly kernel: CellKernel;
  private readonly turns: NodeTurns;
  private readonly heating: Heating;
  /** What is fixed in the input of each cell, kept where the tangent will be renewed often. */
  private readonly records?: Float64Array[];
  /** Whether that takes in the sections. */
  private readonly isLinear: boolean;

  constructor(
    private readonly context: Context,
    readonly cells: Int32Array,
    private readonly geometry: CellGeometry,
    readonly section: Section,
    private readonly traits: { readonly large: boolean; readonly symmetric: boolean },
  ) {
    const [translations, rotations] = [displacement, rotation].map((field) => context.unknowns.table(field));
    const size = geometry.nodal.length;
    this.size = size;
    [this.reference, this.points] = [geometry.rule.cell, geometry.rule.points];
    this.unknowns = new Int32Array(cells.length * size);
    cells.forEach((cell, c) => {
      const nodes = [...nodesOf(context.mesh, cell)];
      const of = (table: Int32Array, some: number[]) =>
        some.flatMap((node) => [...table.subarray(3 * node, 3 * node + 3)]);
      this.unknowns.set([...of(translations, nodes.slice(0, -1)), ...of(rotations, nodes)], c * size);
    });
    const spins = this.unknowns.filter((_, k) => k % size >= 3 * geometry.rule.rim);
    this.turns = new NodeTurns(context, spins, traits.large);
    this.kernel = new CellKernel(geometry, section, traits);
    this.heating = new Heating(context, section);
    if (traits.large) this.records = [];
    this.isLinear = traits.large && section.linear && this.heating.isIdle;
  }

  assemble(state: State, residual: Float64Array, tangent?: TangentSink): void {
    const geometric = !!tangent && this.traits.large;
    const calm = geometric ? this.context.orientations.calmOf(state) : 1;
    this.run(state, { material: !!tangent, geometric, predicts: geometric && !!state.origin, calm }, residual, tangent);
  }

  geometricStiffness(state: State, sink: TangentSink): void {
    this.run(state, { geometric: true }, undefined, sink);
  }

  recall(c: number, state: State): (q: number) => RecalledPoint {
    const { geometry } = this;
    const count = geometry.nodes.length;
    for (const place of this.turns.places.subarray(c * count, (c + 1) * count)) this.turns.followOne(place, state);
    this.kernel.begin({});
    this.strain(c, state);
    return (q) => {
      this.moveTo(c, q, state);
      const [point, { rest, change }, moved] = [geometry.points[q], geometry.full[q], Number(this.traits.large)];
      const axisAt = (z: number, x: number, d: number): Vector => {
        const part = (i: number) => rest[3 * x + i] + moved * (change[3 * x + i] + z * change[3 * d + i]);
        return [part(0), part(1), part(2)];
      };
      return { index: c * geometry.full.length + q, point, axesAt: (z) => [axisAt(z, X1, D1), axisAt(z, X2, D2)] };
    };
  }

  unknownsOf(c: number): Int32Array {
    return this.unknowns.subarray(c * this.size, (c + 1) * this.size);
  }

  private run(state: State, wanted: Wanted, residual?: Float64Array, sink?: TangentSink): void {
    const { kernel, turns, size, unknowns } = this;
    const [count, nodes, first] = [this.cells.length, this.geometry.nodes.length, sink ? size * size : 0];
    const output = kernel.begin(wanted);
    turns.follow(state, !!wanted.predicts);
    const take = (c: number, result: Float64Array) => {
      for (let k = 0; residual && k < size; k++) residual[unknowns[c * size + k]] += result[first + k];
      sink?.add(this.unknownsOf(c), result.subarray(0, first));
      for (let a = 0; wanted.geometric && a < nodes; a++)
        for (let i = 0; i < 3; i++)
          turns.moments[3 * turns.places[c * nodes + a] + i] += result[first + size + 3 * a + i];
    };
    if (this.isLinear) {
      const fill = (c: number, input: Float64Array, at: number) => {
        input.set(this.records?.[c] ?? this.record(c, state), at);
        this.move(c, state, input, at + kernel.motionAt);
      };
      const microseconds = sink ? 35 : 6;
      kernel.crew.run({ count, input: kernel.input, output, microseconds, fill, take }, this.context.threads);
    } else {
      for (let c = 0; c < count; c++) {
        this.strain(c, state);
        this.respond(c, state, !!wanted.material);
        kernel.kernels.integrate();
        take(c, output);
      }
    }
    if (sink && wanted.geometric) turns.addStiffness(sink);
  }

  /** Visits a cell for the first time. Returns what is fixed in its input. */
  private record(c: number, state: State): Float64Array {
    const { kernel, records, isLinear } = this;
    const { cellNodes, cellOffsets } = this.context.mesh;
    kernel.visit(this.cells[c], this.held?.[cellNodes[cellOffsets[this.cells[c]]]] === 1);
    if (isLinear) this.respond(c, state, true, true);
    const fixed = kernel.input.subarray(0, isLinear ? kernel.motionAt : kernel.sectionsAt);
    if (records) records[c] = fixed.slice();
    return fixed;
  }

  /** Writes how a cell has moved. A common translation strains nothing, and would only add round-off. */
  private move(c: number, { values, origin }: State, input: Float64Array, at: number): void {
    const { unknowns, size } = this;
    const { table, places } = this.turns;
    const split = 3 * this.geometry.rule.rim;
    for (let k = 0, first = c * size; k < split; k++) {
      const own = unknowns[first + k];
      const common = unknowns[first + (k % 3)];
      input[at + k] = values[own] - values[common];
      if (origin) input[at + split + k] = origin[own] - origin[common];
    }
    for (let a = 0, nodes = split / 3 + 1, to = at + 2 * split; a < nodes; a++)
      for (let k = TURN * places[c * nodes + a], end = k + TURN; k < end; k++) input[to++] = table[k];
  }

  private strain(c: number, state: State): void {
    const { kernel } = this;
    const record = this.records?.[c];
    if (record) this.geometry.resume(this.cells[c], record);
    else this.record(c, state);
    this.move(c, state, kernel.input, kernel.motionAt);
    kernel.kernels.strain();
  }

  /** Gives the section the strains and the temperature of a full point. */
  private moveTo(c: number, q: number, state: State): void {
    this.kernel.giveStrains(q);
    this.heating.apply(this.cells[c], state, () => this.geometry.placeOf(q, state.time));
  }

  /** Fills the sections of the input: for their strains, or else for none. */
  private respond(c: number, state: State, stiffening: boolean, unstrained = false): void {
    const { section, geometry } = this;
    for (let q = 0; q < geometry.full.length; q++) {
      this.moveTo(c, q, state);
      if (unstrained) section.strains.fill(0);
      if (!section.respond(c * geometry.full.length + q, geometry.points[q], geometry.areaOf(q), stiffening))
        throw noStress(this.context.mesh, this.cells[c]);
      this.kernel.takeResponse(q);
    }
  }
}
