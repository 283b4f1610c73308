import { nodesOf, type ReferenceCell } from "@fe/mesh";
import { type Context, displacement, rotation, type State, type TangentSink, type Vector } from "@fe/model";
import { addProduct, unknownsOfNodes } from "@fe/model/internal";
import { noStress } from "../faults.ts";
import { Heating } from "../section/heating.ts";
import type { RecalledPoint } from "../section/outputs.ts";
import type { Section } from "../section/section.ts";
import type { SectionedBlock } from "../section/term.ts";
import type { SmallCell } from "./cell.ts";

/** Cells of one type whose strains are linear in their unknowns. */
export class SmallBlock implements SectionedBlock {
  readonly unknowns: Int32Array;
  readonly size: number;
  readonly reference: ReferenceCell;
  readonly points: Float64Array;
  held?: Uint8Array;
  private readonly heating: Heating;
  private readonly u: Float64Array;
  private readonly forces: Float64Array;
  private readonly matrix: Float64Array;
  private readonly row: Float64Array;

  constructor(
    private readonly context: Context,
    readonly cells: Int32Array,
    readonly element: SmallCell,
    readonly section: Section,
  ) {
    const size = 6 * element.reference.nodeCount;
    const nodes = [...cells].flatMap((cell) => [...nodesOf(context.mesh, cell)]);
    this.size = size;
    [this.reference, this.points] = [element.reference, element.points];
    this.unknowns = unknownsOfNodes(context.unknowns, nodes, [displacement, rotation]);
    this.heating = new Heating(context, section);
    [this.u, this.forces, this.row, this.matrix] = [size, size, size, size * size].map((n) => new Float64Array(n));
  }

  unknownsOf(c: number): Int32Array {
    return this.unknowns.subarray(c * this.size, (c + 1) * this.size);
  }

  assemble(state: State, residual: Float64Array, tangent?: TangentSink): void {
    const { element, section, size, forces, matrix, row } = this;
    const working = element.shears ? 8 : 6;
    for (let c = 0; c < this.cells.length; c++) {
      const unknowns = this.visit(c, state);
      forces.fill(0);
      if (tangent) matrix.fill(0);
      for (let q = 0; q < element.stations.length; q++) {
        const { strains, area } = element.stations[q];
        this.respond(c, q, state, !!tangent);
        for (let i = 0; i < working; i++) {
          for (let k = 0; k < size; k++) forces[k] += area * section.forces[i] * strains[i * size + k];
          if (!tangent) continue;
          row.fill(0);
          for (let j = 0; j < working; j++) {
            const modulus = section.tangent[8 * i + j];
            for (let k = 0; modulus !== 0 && k < size; k++) row[k] += modulus * strains[j * size + k];
          }
          addProduct(matrix, size, area, strains, i, row, 0);
        }
      }
      const { springs } = element;
      for (let s = 0; s * size < springs.length; s++) {
        const force = rowTimes(springs, s, this.u);
        for (let k = 0; k < size; k++) forces[k] += force * springs[s * size + k];
        if (tangent) addProduct(matrix, size, 1, springs, s, springs, s);
      }
      for (let k = 0; k < size; k++) if (unknowns[k] >= 0) residual[unknowns[k]] += forces[k];
      tangent?.add(unknowns, matrix);
    }
  }

  /** ∫ Nαβ u,α · u,β dA */
  geometricStiffness(state: State, sink: TangentSink): void {
    const { element, section, size, matrix } = this;
    for (let c = 0; c < this.cells.length; c++) {
      const unknowns = this.visit(c, state);
      matrix.fill(0);
      element.stations.forEach(({ slopes, area }, q) => {
        this.respond(c, q, state, false);
        for (let pair = 0; pair < 4; pair++) {
          const [first, second] = [pair >> 1, pair % 2];
          const force = area * section.forces[first === second ? first : 2];
          for (let i = 0; i < 3; i++) addProduct(matrix, size, force, slopes, 3 * first + i, slopes, 3 * second + i);
        }
      });
      sink.add(unknowns, matrix);
    }
  }

  recall(c: number, state: State): (q: number) => RecalledPoint {
    this.visit(c, state);
    return (q) => {
      const { stations } = this.element;
      const { axes } = stations[q];
      this.moveTo(c, q, state);
      const axesAt = () => [0, 3].map((at): Vector => [axes[at], axes[at + 1], axes[at + 2]]);
      return { index: c * stations.length + q, point: stations[q], axesAt };
    };
  }

  private visit(c: number, { values }: State): Int32Array {
    const unknowns = this.unknownsOf(c);
    const { cellNodes, cellOffsets } = this.context.mesh;
    this.element.visit(this.cells[c], this.section, this.held?.[cellNodes[cellOffsets[this.cells[c]]]] === 1);
    for (let k = 0; k < this.size; k++) this.u[k] = unknowns[k] < 0 ? 0 : values[unknowns[k]];
    // A common translation strains nothing but a ring, and would only add round-off.
    for (let k = this.size - 1; k >= 0; k--)
      if (k % 6 < 3 && !(this.context.axisymmetric && k % 6 === 0)) this.u[k] -= this.u[k % 6];
    return unknowns;
  }

  private moveTo(c: number, q: number, state: State): void {
    const station = this.element.stations[q];
    for (let i = 0; i < 8; i++) this.section.strains[i] = rowTimes(station.strains, i, this.u);
    this.heating.apply(this.cells[c], state, () => station.placeAt(state.time));
  }

  private respond(c: number, q: number, state: State, stiffening: boolean): void {
    const { stations } = this.element;
    this.moveTo(c, q, state);
    if (!this.section.respond(c * stations.length + q, stations[q], stations[q].area, stiffening))
      throw noStress(this.context.mesh, this.cells[c]);
  }
}

/** Row `i` of a matrix, times a vector. */
function rowTimes(rows: Float64Array, i: number, vector: Float64Array): number {
  let sum = 0;
  for (let k = 0, at = i * vector.length; k < vector.length; k++) sum += rows[at + k] * vector[k];
  return sum;
}
