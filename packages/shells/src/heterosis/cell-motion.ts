import { type Context, cross, orientationOf, type State, shiftBy, spinRows, type Turn, type Vector } from "@fe/model";
import type { CellGeometry } from "./cell-geometry.ts";
import { toMoment } from "./dense.ts";

/** How the nodes of one cell after another have moved. */
export class CellMotion {
  /** The displacements of the rim, then the change of each node's director. */
  readonly nodal: Float64Array;
  /** The directors that forces act on: the turned ones or, in small rotation, those of the start. */
  readonly directors: Vector[] = [];
  /** Of each node, in large rotation. */
  readonly turns: Turn[] = [];
  private readonly orientations: ReturnType<typeof orientationOf>[] = [];
  private readonly angles: Vector[] = [];
  private readonly spins = new Int32Array(3);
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
    const share = Number(this.large);
    for (let a = 0, at = split; at < nodal.length; a++, at += 3) {
      const { normal } = geometry.nodes[a];
      if (this.large) {
        for (let i = 0; i < 3; i++) this.spins[i] = unknowns[at + i];
        this.turns[a] = this.context.orientations.turnOf(this.spins, state);
        this.orientations[a] = orientationOf(this.turns[a]);
      } else this.angles[a] = [values[unknowns[at]], values[unknowns[at + 1]], values[unknowns[at + 2]]];
      const shift = this.shiftOf(a, normal, 0);
      for (let i = 0; i < 3; i++) nodal[at + i] = shift[i];
      this.directors[a] = [normal[0] + share * shift[0], normal[1] + share * shift[1], normal[2] + share * shift[2]];
    }
  }

  /** How a vector, which starts `at` some entry, changes as it turns with a node. */
  shiftOf(a: number, vector: Float64Array, at: number): Vector {
    return this.large ? shiftBy(this.orientations[a], vector, at) : cross(this.angles[a], vector.subarray(at));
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
      toMoment(this.directors[a], out, at);
    });
  }
}
