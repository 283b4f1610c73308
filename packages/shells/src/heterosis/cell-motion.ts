import { type Context, cross, orientationOf, type State, shiftBy, spinRows, type Turn, type Vector } from "@fe/model";
import type { CellGeometry } from "./cell-geometry.ts";

/** How the nodes of one cell after another have moved. */
export class CellMotion {
  /** The displacements of the rim, then the change of each node's director. */
  readonly nodal: Float64Array;
  /** The directors that forces act on: the turned ones or, in small rotation, those of the start. */
  readonly directors: Vector[] = [];
  /** Of each node, in large rotation. */
  readonly turns: Turn[] = [];
  private readonly angles: Vector[] = [];
  private unknowns: Int32Array = new Int32Array();

  constructor(
    private readonly context: Context,
    private readonly geometry: CellGeometry,
    readonly large: boolean,
  ) {
    this.nodal = new Float64Array(geometry.nodal.length);
  }

  /** `unknowns` are the cell's, in the order of `nodal`. */
  visit(unknowns: Int32Array, state: Pick<State, "values" | "previous">): void {
    const { nodal, geometry } = this;
    const { values } = state;
    const split = 3 * geometry.rule.rim;
    this.unknowns = unknowns;
    // A common translation strains nothing, and would only add round-off.
    for (let k = 0; k < split; k++) nodal[k] = values[unknowns[k]] - values[unknowns[k % 3]];
    geometry.nodes.forEach(({ normal }, a) => {
      const at = split + 3 * a;
      if (this.large) this.turns[a] = this.context.orientations.turnOf(unknowns.subarray(at, at + 3), state);
      else this.angles[a] = [values[unknowns[at]], values[unknowns[at + 1]], values[unknowns[at + 2]]];
      const shift = this.shiftOf(a, normal);
      const share = Number(this.large);
      nodal.set(shift, at);
      this.directors[a] = [normal[0] + share * shift[0], normal[1] + share * shift[1], normal[2] + share * shift[2]];
    });
  }

  /** How a vector changes that turns with a node. */
  shiftOf(a: number, vector: ArrayLike<number>): Vector {
    return this.large ? shiftBy(orientationOf(this.turns[a]), vector) : cross(this.angles[a], vector);
  }

  /** Fills the change of `nodal` to first order, from the values `from` that it was visited at, to others. */
  linearStep(from: Float64Array, to: Float64Array, out: Float64Array): void {
    const { unknowns } = this;
    const split = 3 * this.geometry.rule.rim;
    for (let k = 0; k < out.length; k++) out[k] = to[unknowns[k]] - from[unknowns[k]];
    this.turns.forEach(({ psi }, a) => {
      const at = split + 3 * a;
      const spin = spinRows(psi).map((row) => row[0] * out[at] + row[1] * out[at + 1] + row[2] * out[at + 2]);
      out.set(cross(spin, this.directors[a]), at);
    });
  }
}
