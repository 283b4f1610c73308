import { type ReferenceCell, referenceCell } from "@fe/mesh";
import type { Context, Flux, State } from "@fe/model";
import { CellPoints, productRule } from "@fe/model/internal";
import { Matrix, pseudoInverse, SingularValueDecomposition } from "ml-matrix";

/** The flux of some cells in one state, as a polynomial in each cell, which jumps between them. */
export class BrokenField {
  /** Its components. */
  readonly width: number;
  /** For each cell, the values at its nodes. */
  readonly values: Float64Array;
  /** For each cell, the modulus at its last point. Cells that are alike share one. */
  readonly moduli: Modulus[] = [];
  readonly points: CellPoints;

  constructor(
    { mesh, axisymmetric, partOf }: Context,
    readonly flux: Flux,
    state: State,
  ) {
    const { cells, reference, quantity } = flux;
    const [width, count] = [quantity.components.length, flux.points.length / reference.dimension];
    const fit = richestFit(reference, flux.points);
    const depth = axisymmetric ? "radius" : (partOf(cells[0])?.thickness ?? 1);
    [this.width, this.values] = [width, new Float64Array(cells.length * reference.nodeCount * width)];
    this.points = new CellPoints(mesh, productRule(reference.type), depth);
    for (let c = 0; c < cells.length; c++) {
      const [moveTo, own] = [flux.visit(c, state), this.of(c)];
      for (let q = 0; q < count; q++) {
        moveTo(q);
        for (let k = 0; k < width; k++) {
          const value = flux.read(k);
          for (let a = 0; a < reference.nodeCount; a++) own[a * width + k] += fit[a * count + q] * value;
        }
      }
      const [matrix, last] = [Array.from(flux.modulus()), this.moduli.at(-1)];
      this.moduli.push(last?.matrix.every((entry, k) => entry === matrix[k]) ? last : new Modulus(matrix));
    }
  }

  /** The values at the nodes of the cell with index `c`. */
  of(c: number): Float64Array {
    const size = this.flux.reference.nodeCount * this.width;
    return this.values.subarray(c * size, (c + 1) * size);
  }

  /** Twice the energy of a flux that is given at the nodes of that cell. */
  squaredNorm(c: number, nodal: Float64Array): number {
    const { points, width } = this;
    const { shapes, count, cell } = points.rule;
    points.visit(this.flux.cells[c]);
    let sum = 0;
    for (let q = 0; q < count; q++)
      sum += points.volumes[q] * this.moduli[c].energyOf(blend(nodal, width, shapes.subarray(q * cell.nodeCount)));
    return sum;
  }
}

/** A square matrix that may be singular, as that of plane stress is. */
class Modulus {
  private inverse?: readonly number[];

  constructor(readonly matrix: readonly number[]) {}

  /** flux · matrix⁻¹ · flux */
  energyOf(flux: Float64Array): number {
    const size = flux.length;
    this.inverse ??= pseudoInverse(Matrix.from1DArray(size, size, [...this.matrix])).to1DArray();
    let sum = 0;
    for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) sum += flux[i] * this.inverse[size * i + j] * flux[j];
    return sum;
  }
}

/** Σ shape · (`width` numbers of each node) */
export function blend(nodal: Float64Array, width: number, shape: ArrayLike<number>): Float64Array {
  const sum = new Float64Array(width);
  for (let a = 0; a * width < nodal.length; a++)
    for (let k = 0; k < width; k++) sum[k] += shape[a] * nodal[a * width + k];
  return sum;
}

/**
 * Nodes by points: the least-squares fit with the cell's own shape functions, its corners', or a constant, as the
 * points allow.
 */
function richestFit(reference: ReferenceCell, points: Float64Array): Float64Array {
  const { dimension, nodeCount, parents } = reference;
  const count = points.length / dimension;
  for (const basis of [reference, referenceCell(reference.linear)]) {
    if (count < basis.nodeCount) continue;
    const atPoints = new Matrix(
      Array.from({ length: count }, (_, q) => {
        const shape = new Float64Array(basis.nodeCount);
        basis.shape(points.subarray(q * dimension), shape);
        return shape;
      }),
    );
    if (new SingularValueDecomposition(atPoints).condition > 1e6) continue;
    const atNodes = parents.map((corners, a) =>
      Array.from({ length: basis.nodeCount }, (_, b) =>
        basis === reference ? Number(a === b) : Number(corners.includes(b)) / corners.length,
      ),
    );
    return Float64Array.from(new Matrix(atNodes).mmul(pseudoInverse(atPoints)).to1DArray());
  }
  return new Float64Array(nodeCount * count).fill(1 / count);
}
