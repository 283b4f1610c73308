import { cellOf, nodesOf } from "@fe/mesh";
import type { Context, Flux, MaterialAxes, Quantity, State, TangentSink } from "@fe/model";
import { axesAt, CellPoints, fullRule, isUniform } from "@fe/model/internal";
import { KeptMatrices } from "./kept-matrices.ts";
import type { Curve } from "./material.ts";
import { interpolate, temperature, temperatureFinder } from "./temperature.ts";

const HEAT_FLUX: Quantity = { name: "heatFlux", components: ["x", "y", "z"], combine: "mean" };

/** The cells of one type in a part, and Fourier's law in them: q = −K(T) ∇T. */
export class ConductingCells {
  /** Those of each cell, `size` at a time. */
  readonly unknowns: Int32Array;
  readonly size: number;
  private readonly points: CellPoints;
  private readonly dimension: number;
  /** If they vary. */
  private readonly axes?: MaterialAxes;
  private kept?: KeptMatrices;
  private own: Int32Array;
  /** At the present point: the material's axes, K by rows, the flux, and how that changes with the temperature. */
  private frame: readonly number[] = [1, 0, 0, 0, 1, 0, 0, 0, 1];
  private readonly conductivity = new Float64Array(9);
  private readonly flux = new Float64Array(3);
  private readonly drift = new Float64Array(3);
  private readonly gradient = new Float64Array(3);

  constructor(
    private readonly context: Context,
    readonly cells: Int32Array,
    private readonly curves: readonly Curve[],
    depth: number | "radius",
    axes?: MaterialAxes,
  ) {
    const { mesh, dimension } = context;
    const { type, nodeCount } = cellOf(mesh, cells[0]);
    const find = temperatureFinder(context);
    [this.size, this.dimension] = [nodeCount, dimension];
    this.points = new CellPoints(mesh, fullRule(type), depth);
    this.unknowns = new Int32Array(cells.length * nodeCount);
    for (const [c, cell] of cells.entries()) this.unknowns.set(find(nodesOf(mesh, cell)), c * nodeCount);
    this.own = this.unknowns;
    if (axes && isUniform(axes)) this.frame = axesAt(axes, { x: 0, y: 0, z: 0, t: 0 }, dimension);
    else this.axes = axes;
  }

  assemble({ values }: State, residual: Float64Array, tangent?: TangentSink): void {
    if (this.curves.every(({ isConstant }) => isConstant))
      this.kept ??= new KeptMatrices(this, (sink) => this.integrate(values, new Float64Array(values.length), sink));
    if (this.kept) this.kept.add(values, undefined, residual, tangent);
    else this.integrate(values, residual, tangent);
  }

  /** −∫ ∇Nₐ · q dV, and its derivative ∫ ∇Nₐ · (K ∇N_b + K′ ∇T N_b) dV. */
  private integrate(values: Float64Array, residual: Float64Array, tangent?: TangentSink): void {
    const { size, dimension, conductivity, flux, drift } = this;
    const { gradients, volumes, rule } = this.points;
    const matrix = new Float64Array(size * size);
    for (let c = 0; c < this.cells.length; c++) {
      const own = this.visit(c);
      matrix.fill(0);
      for (let q = 0; q < rule.count; q++) {
        this.moveTo(q, values);
        const start = 3 * size * q;
        for (let i = 0; i < dimension; i++) {
          for (let a = 0; a < size; a++) residual[own[a]] -= volumes[q] * gradients[start + 3 * a + i] * flux[i];
          for (let b = 0; tangent && b < size; b++) {
            let response = -drift[i] * rule.shapes[q * size + b];
            for (let j = 0; j < dimension; j++) response += conductivity[3 * i + j] * gradients[start + 3 * b + j];
            for (let a = 0; a < size; a++) matrix[a * size + b] += volumes[q] * gradients[start + 3 * a + i] * response;
          }
        }
      }
      tangent?.add(own, matrix);
    }
  }

  heatFlux(): Flux {
    const { cell: reference, points } = this.points.rule;
    return {
      mesh: this.context.mesh,
      cells: this.cells,
      reference,
      points,
      field: temperature,
      quantity: HEAT_FLUX,
      visit: (c, { values }) => {
        this.visit(c);
        return (q) => this.moveTo(q, values);
      },
      read: (k) => this.flux[k],
      modulus: () => this.conductivity,
    };
  }

  private visit(c: number): Int32Array {
    this.points.visit(this.cells[c]);
    this.own = this.unknowns.subarray(c * this.size, (c + 1) * this.size);
    return this.own;
  }

  private moveTo(q: number, values: Float64Array): void {
    const { points, own, size, dimension, curves, gradient, conductivity, flux, drift } = this;
    if (this.axes) this.frame = axesAt(this.axes, points.place(q, 0), dimension);
    const here = interpolate(values, own, points.rule.shapes, q * size);
    for (let i = 0; i < 3; i++) gradient[i] = flux[i] = drift[i] = 0;
    for (let a = 1; a < size; a++)
      for (let i = 0; i < dimension; i++)
        gradient[i] += points.gradients[3 * (q * size + a) + i] * (values[own[a]] - values[own[0]]);
    conductivity.fill(0);
    const { frame } = this;
    for (let m = 0, value = 0, slope = 0; m < 3; m++) {
      if (m === 0 || curves[m] !== curves[m - 1]) {
        value = curves[m].at(here);
        slope = curves[m].slope(here);
      }
      const along = frame[3 * m] * gradient[0] + frame[3 * m + 1] * gradient[1] + frame[3 * m + 2] * gradient[2];
      for (let i = 0; i < 3; i++) {
        flux[i] -= value * along * frame[3 * m + i];
        drift[i] -= slope * along * frame[3 * m + i];
        for (let j = 0; j < 3; j++) conductivity[3 * i + j] += value * frame[3 * m + i] * frame[3 * m + j];
      }
    }
  }
}
