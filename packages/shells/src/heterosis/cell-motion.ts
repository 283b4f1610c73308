import { type Context, cross, orientationOf, type State, shiftBy, spinRows, type Turn, type Vector } from "@fe/model";
import { type Kernels, Scratch } from "../kernels.ts";
import type { CellGeometry } from "./cell-geometry.ts";

/** How the nodes of one cell after another have moved. */
export class CellMotion {
  /** The displacements of the rim, then the change of each node's director. */
  readonly nodal: Float64Array;
  /** The directors that forces act on: the turned ones or, in small rotation, those of the start. */
  readonly directors: Float64Array;
  /** Of each node, in large rotation. */
  readonly turns: Turn[] = [];
  private readonly orientations: ReturnType<typeof orientationOf>[] = [];
  private readonly angles: Vector[] = [];
  private readonly kernels: Kernels;
  private readonly spins = new Int32Array(3);
  private unknowns: Int32Array = new Int32Array();

  constructor(
    private readonly context: Context,
    private readonly geometry: CellGeometry,
    readonly large: boolean,
  ) {
    const scratch = new Scratch(`motion of ${geometry.rule.cell.type}`);
    this.kernels = scratch.kernels;
    this.nodal = scratch.take(geometry.nodal.length);
    this.directors = scratch.take(3 * geometry.nodes.length);
  }

  /** `unknowns` are the cell's, in the order of `nodal`. */
  visit(unknowns: Int32Array, state: Pick<State, "values" | "previous">): void {
    const { nodal, geometry } = this;
    const { values } = state;
    const split = 3 * geometry.rule.rim;
    this.unknowns = unknowns;
    // A common translation strains nothing, and would only add round-off.
    for (let k = 0; k < split; k++) nodal[k] = values[unknowns[k]] - values[unknowns[k % 3]];
    const share = Number(this.large);
    for (let a = 0, at = split; at < nodal.length; a++, at += 3) {
      const { normal } = geometry.nodes[a];
      if (this.large) {
        for (let i = 0; i < 3; i++) this.spins[i] = unknowns[at + i];
        this.turns[a] = this.context.orientations.turnOf(this.spins, state);
        this.orientations[a] = orientationOf(this.turns[a]);
      } else this.angles[a] = [values[unknowns[at]], values[unknowns[at + 1]], values[unknowns[at + 2]]];
      this.shift(a, normal, 0, nodal, at);
      for (let i = 0; i < 3; i++) this.directors[3 * a + i] = normal[i] + share * nodal[at + i];
    }
  }

  /** Writes how a vector changes as it turns with a node. Both start at some entry of their arrays. */
  shift(a: number, vector: Float64Array, from: number, out: Float64Array, to: number): void {
    const shift = this.large
      ? shiftBy(this.orientations[a], vector, from)
      : cross(this.angles[a], vector.subarray(from));
    for (let i = 0; i < 3; i++) out[to + i] = shift[i];
  }

  /** Turns the forces on the directors, which are the last entries, into moments. */
  toMoments(forces: Float64Array): void {
    this.kernels.toMoments(this.directors.byteOffset, this.geometry.nodes.length, forces.byteOffset, forces.length);
  }

  /** The same for the rows and the columns of a matrix. */
  toSpins(matrix: Float64Array): void {
    this.kernels.toSpins(this.directors.byteOffset, this.geometry.nodes.length, matrix.byteOffset, this.nodal.length);
  }

  /** Fills the change of `nodal` to first order, from the values `from` that it was visited at, to others. */
  linearStep(from: Float64Array, to: Float64Array, out: Float64Array): void {
    const { unknowns } = this;
    const split = 3 * this.geometry.rule.rim;
    for (let k = 0; k < out.length; k++) out[k] = to[unknowns[k]] - from[unknowns[k]];
    this.turns.forEach(({ psi }, a) => {
      const at = split + 3 * a;
      const rows = spinRows(psi);
      const x = out[at],
        y = out[at + 1],
        z = out[at + 2];
      for (let i = 0; i < 3; i++) out[at + i] = -(rows[i][0] * x + rows[i][1] * y + rows[i][2] * z);
    });
    this.toMoments(out);
  }
}
