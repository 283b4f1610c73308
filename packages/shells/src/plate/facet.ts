import { type CellType, type Mesh, type ReferenceCell, referenceCell } from "@fe/mesh";
import type { InputError } from "@fe/model";
import { cellFault } from "../faults.ts";

/**
 * The functions of a facet at one point, by its reference coordinates. Those of the n corners come first. Then for each
 * side there is the quadratic one that is 1 in its middle.
 */
export interface Tabulated {
  readonly xi: Float64Array;
  readonly values: Float64Array;
  readonly gradients: Float64Array;
  readonly hessians: Float64Array;
}

export function tabulate({ type, nodeCount: n }: ReferenceCell, xi: Float64Array): Tabulated {
  const cells = [referenceCell(type), referenceCell(n === 3 ? "TRIA6" : "QUAD8")];
  const [values, gradients, hessians] = (["shape", "gradient", "hessian"] as const).map((kind, order) => {
    const table = new Float64Array(2 * n * 2 ** order);
    for (const cell of cells.toReversed()) cell[kind](xi, table);
    return table;
  });
  return { xi, values, gradients, hessians };
}

/** A cell, projected on its mean plane. Nothing here allocates. */
export class Facet {
  readonly reference: ReferenceCell;
  readonly count: number;
  /** Two axes of the plane, then its normal. */
  readonly frame = new Float64Array(9);
  readonly centre = new Float64Array(3);
  /** Of each corner in that frame, from the centre. */
  readonly corners: Float64Array;
  /** Of each side: its length, and the cosine and sine of its direction. */
  readonly sides: Float64Array;
  /** At the point last measured: the area for each unit of reference area, and ∂ξ/∂x, ∂η/∂x, ∂ξ/∂y and ∂η/∂y. */
  stretch = 0;
  readonly inverse = new Float64Array(4);
  /** There too, for each function: its derivatives by x, y, xx, yy and xy. */
  readonly derivatives: Float64Array;
  private cell = -1;

  constructor(
    private readonly mesh: Mesh,
    type: CellType,
  ) {
    this.reference = referenceCell(type);
    this.count = this.reference.nodeCount;
    [this.corners, this.sides, this.derivatives] = [3, 3, 10].map((width) => new Float64Array(width * this.count));
  }

  visit(cell: number): void {
    const { count, corners, centre, frame, sides } = this;
    const { coordinates, cellNodes, cellOffsets } = this.mesh;
    const first = 3 * cellNodes[cellOffsets[cell]];
    this.cell = cell;
    for (let i = 0; i < 3; i++) {
      let mean = 0;
      for (let a = 0; a < count; a++) {
        corners[3 * a + i] = coordinates[3 * cellNodes[cellOffsets[cell] + a] + i] - coordinates[first + i];
        mean += corners[3 * a + i] / count;
      }
      centre[i] = coordinates[first + i] + mean;
      frame[i] = corners[6 + i];
      frame[3 + i] = corners[3 * (count - 1) + i] - corners[3 + i];
      for (let a = 0; a < count; a++) corners[3 * a + i] -= mean;
    }
    // Both diagonals lie in the mean plane. The first axis then follows the first side.
    this.setCross(2, 0, 1);
    for (let i = 0; i < 3; i++) frame[i] = corners[3 + i] - corners[i];
    this.setCross(1, 2, 0);
    this.setCross(0, 1, 2);
    for (let at = 0; at < 3 * count; at += 3) {
      const [x, y, z] = [corners[at], corners[at + 1], corners[at + 2]];
      for (let i = 0; i < 3; i++) corners[at + i] = x * frame[3 * i] + y * frame[3 * i + 1] + z * frame[3 * i + 2];
    }
    for (let at = 0; at < 3 * count; at += 3) {
      const next = (at + 3) % (3 * count);
      const [x, y] = [corners[next] - corners[at], corners[next + 1] - corners[at + 1]];
      sides[at] = Math.sqrt(x * x + y * y);
      sides[at + 1] = x / sides[at];
      sides[at + 2] = y / sides[at];
    }
    let straight = 0;
    for (let at = 0; at < 3 * count; at += 3) {
      const next = (at + 3) % (3 * count);
      const sine = sides[at + 1] * sides[next + 2] - sides[at + 2] * sides[next + 1];
      if (!(sine > -1e-9) || (sine < 1e-9 && ++straight > count - 3)) throw this.fault("is folded or collapsed");
    }
  }

  measure({ gradients, hessians }: Tabulated): void {
    const { count, corners, inverse, derivatives } = this;
    let [xXi, yXi, xEta, yEta, xMixed, yMixed] = [0, 0, 0, 0, 0, 0];
    for (let a = 0; a < count; a++) {
      xXi += gradients[2 * a] * corners[3 * a];
      yXi += gradients[2 * a] * corners[3 * a + 1];
      xEta += gradients[2 * a + 1] * corners[3 * a];
      yEta += gradients[2 * a + 1] * corners[3 * a + 1];
      xMixed += hessians[4 * a + 1] * corners[3 * a];
      yMixed += hessians[4 * a + 1] * corners[3 * a + 1];
    }
    this.stretch = xXi * yEta - yXi * xEta;
    const p = yEta / this.stretch;
    const q = -yXi / this.stretch;
    const r = -xEta / this.stretch;
    const s = xXi / this.stretch;
    inverse[0] = p;
    inverse[1] = q;
    inverse[2] = r;
    inverse[3] = s;
    for (let f = 0; f < 2 * count; f++) {
      const x = p * gradients[2 * f] + q * gradients[2 * f + 1];
      const y = r * gradients[2 * f] + s * gradients[2 * f + 1];
      const first = hessians[4 * f];
      const mixed = hessians[4 * f + 1] - x * xMixed - y * yMixed;
      const second = hessians[4 * f + 3];
      derivatives[5 * f] = x;
      derivatives[5 * f + 1] = y;
      derivatives[5 * f + 2] = p * p * first + 2 * p * q * mixed + q * q * second;
      derivatives[5 * f + 3] = r * r * first + 2 * r * s * mixed + s * s * second;
      derivatives[5 * f + 4] = p * r * first + (p * s + q * r) * mixed + q * s * second;
    }
  }

  /** Writes the place of a point, on the cell itself. */
  locate({ values }: Tabulated, position: Float64Array | number[]): void {
    for (let i = 0; i < 3; i++) {
      position[i] = this.centre[i];
      for (let k = 0; k < 3 * this.count; k++)
        position[i] += values[Math.floor(k / 3)] * this.corners[k] * this.frame[3 * (k % 3) + i];
    }
  }

  fault(what: string): InputError {
    return cellFault(this.mesh, this.cell, what);
  }

  /** Makes one axis the unit vector along the product of two others. */
  private setCross(to: number, a: number, b: number): void {
    const { frame } = this;
    let square = 0;
    for (let i = 0; i < 3; i++) {
      const [j, k] = [(i + 1) % 3, (i + 2) % 3];
      frame[3 * to + i] = frame[3 * a + j] * frame[3 * b + k] - frame[3 * a + k] * frame[3 * b + j];
      square += frame[3 * to + i] ** 2;
    }
    for (let i = 0; i < 3; i++) frame[3 * to + i] /= Math.sqrt(square);
  }
}
