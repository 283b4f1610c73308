import type { Mesh } from "@fe/mesh";
import type { Place } from "../value.ts";
import type { Rule } from "./rule.ts";

/**
 * The integration points of one undeformed cell at a time. They are computed anew for each visit: that costs a tenth
 * of a tangent, and storing them would take more memory than the matrix.
 */
export class CellPoints {
  /** x, y, z of each node, from the first, so that nothing is lost far from the origin. */
  readonly offsets: Float64Array;
  /** For each point and node, ∂Nₐ/∂x, ∂Nₐ/∂y, ∂Nₐ/∂z. In a plane the last is Nₐ/r with axisymmetry, or else zero. */
  readonly gradients: Float64Array;
  /** The volume of each point. */
  readonly volumes: Float64Array;
  /** The Jacobian determinant at each point: negative in a mirrored cell. */
  readonly determinants: Float64Array;
  private readonly origin = new Float64Array(3);

  constructor(
    private readonly mesh: Mesh,
    readonly rule: Rule,
    readonly depth: number | "radius",
  ) {
    this.offsets = new Float64Array(3 * rule.cell.nodeCount);
    this.gradients = new Float64Array(3 * rule.cell.nodeCount * (rule.count + 1));
    this.volumes = new Float64Array(rule.count + 1);
    this.determinants = new Float64Array(rule.count);
  }

  /** With the `motion` of its nodes, component by component, the cell is taken as deformed. */
  visit(cell: number, motion?: Float64Array): void {
    const { coordinates, cellNodes, cellOffsets } = this.mesh;
    const { offsets, origin, rule } = this;
    const start = cellOffsets[cell];
    for (let i = 0; i < 3; i++) {
      origin[i] = coordinates[3 * cellNodes[start] + i];
      for (let a = 0; a < rule.cell.nodeCount; a++)
        offsets[3 * a + i] = coordinates[3 * cellNodes[start + a] + i] - origin[i];
    }
    const { dimension, nodeCount } = rule.cell;
    for (let a = 1; motion && a < nodeCount; a++)
      for (let i = 0; i < dimension; i++) offsets[3 * a + i] += motion[dimension * a + i] - motion[i];
    if (dimension === 3) for (let q = 0; q < rule.count; q++) this.mapVolume(q);
    else for (let q = 0; q < rule.count; q++) this.mapFace(q);
  }

  place(q: number, t: number): Place {
    return { x: this.coordinate(q, 0), y: this.coordinate(q, 1), z: this.coordinate(q, 2), t };
  }

  /** Puts the whole volume, and the mean gradients over it, in a further point after the rule's own. */
  average(): void {
    const { gradients, volumes } = this;
    const { count } = this.rule;
    const size = this.offsets.length;
    let volume = 0;
    for (let q = 0; q < count; q++) volume += volumes[q];
    for (let k = 0; k < size; k++) {
      let sum = 0;
      for (let q = 0; q < count; q++) sum += volumes[q] * gradients[q * size + k];
      gradients[count * size + k] = sum / volume;
    }
    volumes[count] = volume;
  }

  private coordinate(q: number, i: number): number {
    const { shapes, cell } = this.rule;
    let sum = this.origin[i];
    for (let a = 0; a < cell.nodeCount; a++) sum += shapes[q * cell.nodeCount + a] * this.offsets[3 * a + i];
    return sum;
  }

  private mapVolume(q: number): void {
    const { offsets, gradients } = this;
    const local = this.rule.gradients;
    const start = q * offsets.length;
    // The columns of the Jacobian, a = ∂x/∂ξ, b = ∂x/∂η and c = ∂x/∂ζ.
    let ax = 0,
      ay = 0,
      az = 0,
      bx = 0,
      by = 0,
      bz = 0,
      cx = 0,
      cy = 0,
      cz = 0;
    for (let k = 3; k < offsets.length; k += 3) {
      const x = offsets[k],
        y = offsets[k + 1],
        z = offsets[k + 2];
      const xi = local[start + k],
        eta = local[start + k + 1],
        zeta = local[start + k + 2];
      ax += x * xi;
      ay += y * xi;
      az += z * xi;
      bx += x * eta;
      by += y * eta;
      bz += z * eta;
      cx += x * zeta;
      cy += y * zeta;
      cz += z * zeta;
    }
    const determinant = ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx);
    const inverse = 1 / determinant;
    // The rows of its inverse are b × c, c × a and a × b, over the determinant.
    for (let k = start; k < start + offsets.length; k += 3) {
      const xi = local[k] * inverse,
        eta = local[k + 1] * inverse,
        zeta = local[k + 2] * inverse;
      gradients[k] = xi * (by * cz - bz * cy) + eta * (cy * az - cz * ay) + zeta * (ay * bz - az * by);
      gradients[k + 1] = xi * (bz * cx - bx * cz) + eta * (cz * ax - cx * az) + zeta * (az * bx - ax * bz);
      gradients[k + 2] = xi * (bx * cy - by * cx) + eta * (cx * ay - cy * ax) + zeta * (ax * by - ay * bx);
    }
    this.determinants[q] = determinant;
    this.volumes[q] = this.rule.weights[q] * Math.abs(determinant);
  }

  private mapFace(q: number): void {
    const { offsets, gradients } = this;
    const { gradients: local, shapes, cell, weights } = this.rule;
    const start = q * cell.nodeCount;
    let ax = 0,
      ay = 0,
      bx = 0,
      by = 0;
    for (let a = 1; a < cell.nodeCount; a++) {
      ax += offsets[3 * a] * local[2 * (start + a)];
      ay += offsets[3 * a + 1] * local[2 * (start + a)];
      bx += offsets[3 * a] * local[2 * (start + a) + 1];
      by += offsets[3 * a + 1] * local[2 * (start + a) + 1];
    }
    const determinant = ax * by - ay * bx;
    const depth = typeof this.depth === "string" ? this.coordinate(q, 0) : this.depth;
    const inverse = 1 / determinant;
    const perRadius = typeof this.depth === "string" ? 1 / depth : 0;
    for (let k = start, end = start + cell.nodeCount; k < end; k++) {
      const xi = local[2 * k] * inverse;
      const eta = local[2 * k + 1] * inverse;
      gradients[3 * k] = xi * by - eta * ay;
      gradients[3 * k + 1] = eta * ax - xi * bx;
      gradients[3 * k + 2] = shapes[k] * perRadius;
    }
    this.determinants[q] = determinant;
    this.volumes[q] = weights[q] * Math.abs(determinant) * depth;
  }
}
