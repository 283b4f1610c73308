import type { MaterialPoint } from "@fe/materials";
import { referenceCell } from "@fe/mesh";
import { type Rule, tabulate } from "@fe/model/internal";
import type { CellMatrix } from "../gradient-operator.ts";

/** What one unit of a corner's two unknowns stands for. Both are lengths, so that they compare with displacements. */
export interface MixedScales {
  readonly pressure: number;
  readonly swelling: number;
}

/** Turns a stress at the present point into forces on the cell's displacements, for unit volume. */
type Spread = (stress: Float64Array, forces: Float64Array) => void;

const UNIT = Float64Array.of(1, 1, 1, 0, 0, 0);

/**
 * The mean stress p and the swelling g as fields of their own, linear between the corners of a quadratic cell. The law
 * sees g in place of tr E, and p replaces its mean stress m:
 *
 *     ∫ (dev σ + p 1) : δE = work of the loads        ∫ (tr E − g) δp = 0        ∫ (m − p) δg = 0
 *
 * A cell's unknowns are its displacements, then p and g of each corner in turn.
 */
export class Mixed {
  private readonly corners: number;
  private readonly shapes: Float64Array;
  private readonly start: number;
  private pressure = 0;
  /** tr E − g and m − p at the present point. */
  private excessVolume = 0;
  private excessStress = 0;
  private readonly byColumn = new Float64Array(6);
  private readonly byRow = new Float64Array(6);
  private readonly vectors: readonly Float64Array[];

  constructor(
    { cell, points, weights }: Rule,
    /** How many shape functions the displacement has. */
    functions: number,
    private readonly scales: MixedScales,
    private readonly spread: Spread,
  ) {
    this.corners = cell.cornerCount;
    this.shapes = tabulate(referenceCell(cell.linear), points, weights).shapes;
    this.start = functions * cell.dimension;
    this.vectors = [0, 1, 2].map(() => new Float64Array(this.start));
  }

  /** Before the law: gives the strain of point q the volume that the cell's unknowns `u` say. */
  replaceVolume(q: number, u: Float64Array, strain: Float64Array): void {
    const { corners, shapes, start, scales } = this;
    let swelling = 0;
    this.pressure = 0;
    for (let a = 0; a < corners; a++) {
      this.pressure += scales.pressure * shapes[q * corners + a] * u[start + 2 * a];
      swelling += scales.swelling * shapes[q * corners + a] * u[start + 2 * a + 1];
    }
    this.excessVolume = strain[0] + strain[1] + strain[2] - swelling;
    for (let i = 0; i < 3; i++) strain[i] -= this.excessVolume / 3;
  }

  /** After the law. */
  replacePressure(stress: Float64Array): void {
    this.excessStress = (stress[0] + stress[1] + stress[2]) / 3 - this.pressure;
    for (let i = 0; i < 3; i++) stress[i] -= this.excessStress;
  }

  /** Adds the equations of p and g. With a matrix, it also leaves dev C dev as the point's tangent. */
  add(q: number, volume: number, point: MaterialPoint, forces: Float64Array, matrix?: CellMatrix): void {
    const { corners, shapes, start, scales } = this;
    for (let a = 0; a < corners; a++) {
      forces[start + 2 * a] += volume * scales.pressure * shapes[q * corners + a] * this.excessVolume;
      forces[start + 2 * a + 1] += volume * scales.swelling * shapes[q * corners + a] * this.excessStress;
    }
    if (!matrix) return;
    const { values, size } = matrix;
    const bulk = this.split(point.tangent);
    const [dilation, bySwelling, ofMean] = this.vectors;
    this.spread(UNIT, dilation.fill(0));
    this.spread(this.byColumn, bySwelling.fill(0));
    this.spread(this.byRow, ofMean.fill(0));
    for (let a = 0, p = start; a < corners; a++, p += 2) {
      const g = p + 1;
      const weightOfP = volume * scales.pressure * shapes[q * corners + a];
      const weightOfG = volume * scales.swelling * shapes[q * corners + a];
      for (let i = 0; i < start; i++) {
        values[i * size + p] += weightOfP * dilation[i];
        values[p * size + i] += weightOfP * dilation[i];
        values[i * size + g] += weightOfG * bySwelling[i];
        values[g * size + i] += weightOfG * ofMean[i];
      }
      for (let b = 0; b < corners; b++) {
        const shape = shapes[q * corners + b];
        values[p * size + start + 2 * b + 1] -= weightOfP * scales.swelling * shape;
        values[g * size + start + 2 * b] -= weightOfG * scales.pressure * shape;
        values[g * size + start + 2 * b + 1] += weightOfG * scales.swelling * shape * bulk;
      }
    }
  }

  /** Splits C into dev C dev, in place, ∂(dev σ)/∂g in `byColumn` and ∂m/∂E in `byRow`. Returns ∂m/∂g. */
  private split(C: Float64Array): number {
    const { byColumn, byRow } = this;
    for (let i = 0; i < 6; i++) {
      byColumn[i] = (C[6 * i] + C[6 * i + 1] + C[6 * i + 2]) / 3;
      byRow[i] = (C[i] + C[6 + i] + C[12 + i]) / 3;
    }
    const bulk = (byColumn[0] + byColumn[1] + byColumn[2]) / 3;
    for (let i = 0; i < 6; i++) {
      for (let j = 0; j < 6; j++) C[6 * i + j] += bulk * UNIT[i] * UNIT[j] - byColumn[i] * UNIT[j] - UNIT[i] * byRow[j];
    }
    for (let i = 0; i < 3; i++) {
      byColumn[i] -= bulk;
      byRow[i] -= bulk;
    }
    return bulk;
  }
}
