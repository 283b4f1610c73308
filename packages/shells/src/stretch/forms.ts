import { cellOf, type Mesh, nodesOf } from "@fe/mesh";
import { displacement, type State, type TangentSink, type Unknowns } from "@fe/model";
import { onEachAxis, unknownsOfNodes } from "@fe/model/internal";

/**
 * A strain as a symmetric matrix S on the nodes of a cell: Σ S[a, b] (xₐ · x_b − Xₐ · X_b) / 2, where X have moved to
 * x. No rigid motion changes it. Every Green-Lagrange strain is one, and so is every blend of them.
 */
export type Form = Float64Array;

/** Adds a multiple of (p · q − P · Q) / 2, where the vectors p and q are blends of the nodes' positions. */
export function addToForm(form: Form, scale: number, p: ArrayLike<number>, q: ArrayLike<number>): Form {
  for (let a = 0, n = p.length; a < n; a++)
    for (let b = 0; b < n; b++) form[a * n + b] += (scale * (p[a] * q[b] + q[a] * p[b])) / 2;
  return form;
}

/**
 * Cells of one type whose nodes only translate, and whose strains are forms. It gathers the sums of one after another.
 */
export class FormCells {
  readonly unknowns: Int32Array;
  readonly size: number;
  /** Of the visited cell's nodes, from its first. */
  readonly rest: Float64Array;
  readonly u: Float64Array;
  /** The slopes of up to six strains by the unknowns. */
  readonly rows: Float64Array;
  /** The material part of the cell's tangent. */
  readonly matrix: Float64Array;
  private readonly forces: Float64Array;
  private readonly stressed: Form;
  private readonly geometric: Float64Array;
  private c = -1;

  /** Unless the motion is `large`, strains keep only their linear part. */
  constructor(
    readonly mesh: Mesh,
    unknowns: Unknowns,
    readonly cells: Int32Array,
    readonly large: boolean,
  ) {
    const count = cellOf(mesh, cells[0]).nodeCount;
    const size = 3 * count;
    const nodes = [...cells].flatMap((cell) => [...nodesOf(mesh, cell)]);
    const lengths = [size, size, 6 * size, size * size, size, count * count, size * size];
    this.size = size;
    this.unknowns = unknownsOfNodes(unknowns, nodes, [displacement]);
    [this.rest, this.u, this.rows, this.matrix, this.forces, this.stressed, this.geometric] = lengths.map(
      (length) => new Float64Array(length),
    );
  }

  unknownsOf(c: number): Int32Array {
    return this.unknowns.subarray(c * this.size, (c + 1) * this.size);
  }

  visit(c: number, { values }: State): void {
    const [nodes, unknowns, { coordinates }] = [nodesOf(this.mesh, this.cells[c]), this.unknownsOf(c), this.mesh];
    this.c = c;
    for (let k = 0; k < this.size; k++) {
      this.rest[k] = coordinates[3 * nodes[Math.floor(k / 3)] + (k % 3)] - coordinates[3 * nodes[0] + (k % 3)];
      this.u[k] = values[unknowns[k]] - values[unknowns[k % 3]];
    }
    for (const sum of [this.forces, this.matrix, this.stressed]) sum.fill(0);
  }

  /** Returns a strain, and writes its slopes to row `r`. */
  measure(form: Form, r: number): number {
    const { size, rest, u, rows } = this;
    const moved = this.large ? 1 : 0;
    let strain = 0;
    for (let k = 0; k < size; k++) {
      let [fixed, change] = [0, 0];
      for (let l = k % 3, at = ((k - l) * size) / 9; l < size; l += 3, at++) {
        fixed += form[at] * rest[l];
        change += form[at] * u[l];
      }
      rows[r * size + k] = fixed + moved * change;
      strain += (fixed + (moved * change) / 2) * u[k];
    }
    return strain;
  }

  /** Adds the force that works on the strain which was measured into row `r`. */
  addForce(form: Form, r: number, force: number): void {
    for (let k = 0; k < this.size; k++) this.forces[k] += force * this.rows[r * this.size + k];
    for (let k = 0; k < form.length; k++) this.stressed[k] += force * form[k];
  }

  addTo(residual: Float64Array, tangent?: TangentSink): void {
    const { matrix, geometric } = this;
    const unknowns = this.unknownsOf(this.c);
    for (let k = 0; k < this.size; k++) residual[unknowns[k]] += this.forces[k];
    if (tangent && this.large) {
      onEachAxis(this.stressed, 3, geometric);
      for (let k = 0; k < matrix.length; k++) matrix[k] += geometric[k];
    }
    tangent?.add(unknowns, matrix);
  }

  addGeometricTo(sink: TangentSink): void {
    sink.add(this.unknownsOf(this.c), onEachAxis(this.stressed, 3, this.geometric));
  }
}
