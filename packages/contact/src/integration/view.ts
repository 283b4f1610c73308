import { type ReferenceCell, referenceCell } from "@fe/mesh";
import type { Vector } from "@fe/model";
import { cross, dot, type Face } from "@fe/model/internal";
import { blank } from "../calculus/dual.ts";
import { areaOf, isConvex, type Point, type Polygon } from "./polygon.ts";

/**
 * The plane in which a face is cut against others: square to its normal at the centre, or to a given direction. Only
 * corners count here. An edge of a plane model shows as a strip, as wide as the first is long.
 */
export class View {
  readonly origin: Vector;
  /** The unit vector along which it looks, out of the face. */
  readonly direction: Vector;
  readonly axes: readonly [Vector, Vector];
  /** The derivatives of position by the reference coordinates, at the centre. */
  readonly tangents: readonly [Vector, Vector];
  /** The diameter of the face. */
  readonly size: number = 0;
  readonly own: Image;

  constructor(
    readonly face: Face,
    readonly positions: Float64Array,
    along?: Vector,
  ) {
    const { nodes, reference, sign } = face;
    const origin = centreOf(face, positions);
    this.origin = origin;
    for (let a = 0; a < reference.cornerCount; a++) {
      let square = 0;
      for (let i = 0; i < 3; i++) square += (positions[3 * nodes[a] + i] - origin[i]) ** 2;
      this.size = Math.max(this.size, 2 * Math.sqrt(square));
    }
    this.tangents = centreTangents(face, positions);
    const normal = unit(cross(this.tangents[0], this.tangents[1]), sign);
    this.direction = along ? unit(along, dot(along, normal) < 0 ? -1 : 1) : normal;
    const second: Vector = reference.dimension === 1 ? [0, 0, 1] : unit(cross(this.direction, this.tangents[0]), 1);
    this.axes = [cross(second, this.direction), second];
    this.own = new Image(this, face);
  }
}

/** A face as a view shows it. */
export class Image {
  /** Its convex pieces. None if it is seen edge on. */
  readonly outline: Polygon[];
  /** The terms in 1, ξ, η and ξ η of both coordinates in the plane, and of the height above it. */
  private readonly terms = blank(12);
  private readonly centre: ArrayLike<number>;
  private readonly strip: boolean;

  constructor({ origin, axes, direction, positions, size }: View, { nodes, reference }: Face) {
    const count = reference.cornerCount;
    const corners: Point[] = [];
    for (let a = 0; a < count; a++) {
      const at = 3 * nodes[a];
      const x = positions[at] - origin[0];
      const y = positions[at + 1] - origin[1];
      const z = positions[at + 2] - origin[2];
      seen[a] = axes[0][0] * x + axes[0][1] * y + axes[0][2] * z;
      seen[4 + a] = axes[1][0] * x + axes[1][1] * y + axes[1][2] * z;
      seen[8 + a] = direction[0] * x + direction[1] * y + direction[2] * z;
      corners.push([seen[a], count === 2 ? 0 : seen[4 + a]]);
    }
    for (let at = 0; at < 12; at += 4) fillTerms(count, at, this.terms);
    this.centre = reference.centre;
    this.strip = count === 2;
    if (this.strip) {
      this.terms.fill(0, 4, 8)[6] = 1;
      corners.push([seen[1], size], [seen[0], size]);
    }
    this.outline = convexPieces(corners);
  }

  /** Fills the reference coordinates of a point of the plane, and returns the area here per unit of reference area. */
  locate(x: number, y: number, xi: Float64Array | number[]): number {
    const p = this.terms;
    let s = this.centre[0];
    let t = this.centre[1] ?? 0;
    let determinant = 1;
    for (let iteration = 0; iteration < 20; iteration++) {
      const a = p[1] + p[3] * t,
        b = p[2] + p[3] * s,
        c = p[5] + p[7] * t,
        d = p[6] + p[7] * s;
      const dx = x - p[0] - a * s - p[2] * t,
        dy = this.strip ? 0 : y - p[4] - c * s - p[6] * t;
      determinant = a * d - b * c;
      const ds = (d * dx - b * dy) / determinant,
        dt = (a * dy - c * dx) / determinant;
      if (!(Math.abs(ds) + Math.abs(dt) > 1e-14)) break;
      // A quadrangle that is not convex folds over itself somewhere, and would send the iterations away.
      s = Math.max(-2, Math.min(2, s + ds));
      t = Math.max(-2, Math.min(2, t + dt));
    }
    xi[0] = s;
    xi[1] = t;
    return Math.abs(determinant);
  }

  heightAt(xi: ArrayLike<number>): number {
    const h = this.terms;
    return h[8] + h[9] * xi[0] + (h[10] + h[11] * xi[0]) * xi[1];
  }
}

/** The three coordinates of a face's corners in a view, four places apart. */
const seen = new Float64Array(12);

function fillTerms(corners: number, at: number, terms: number[]): void {
  const a = seen[at];
  const b = seen[at + 1];
  const c = seen[at + 2];
  const d = seen[at + 3];
  terms[at] = corners === 4 ? (c + d + (b + a)) / 4 : corners === 3 ? a : (a + b) / 2;
  terms[at + 1] = corners === 4 ? (c - d + (b - a)) / 4 : corners === 3 ? b - a : (b - a) / 2;
  terms[at + 2] = corners === 4 ? (c + d - (b + a)) / 4 : corners === 3 ? c - a : 0;
  terms[at + 3] = corners === 4 ? (c - d - (b - a)) / 4 : 0;
}

function convexPieces(corners: Polygon): Polygon[] {
  const area = areaOf(corners);
  if (!area) return [];
  const polygon = area < 0 ? corners.toReversed() : corners;
  if (polygon.length === 3 || isConvex(polygon)) return [polygon];
  const halves = (k: number) => [0, 2].map((from) => [0, 1, 2].map((step) => polygon[(k + from + step) % 4]));
  return halves(halves(0).every((half) => areaOf(half) > 0) ? 0 : 1).filter((half) => areaOf(half) > 0);
}

function unit(v: Vector, sign: number): Vector {
  const scale = sign / (Math.sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]) || 1);
  return [scale * v[0], scale * v[1], scale * v[2]];
}

/** The mean of a face's corners. */
export function centreOf({ nodes, reference: { cornerCount } }: Face, positions: Float64Array): Vector {
  let x = 0,
    y = 0,
    z = 0;
  for (let a = 0; a < cornerCount; a++) {
    x += positions[3 * nodes[a]] / cornerCount;
    y += positions[3 * nodes[a] + 1] / cornerCount;
    z += positions[3 * nodes[a] + 2] / cornerCount;
  }
  return [x, y, z];
}

const slopes = new Map<ReferenceCell, readonly (readonly number[])[]>();

/** For each reference coordinate, the slopes of the corners' linear shape functions at the centre of a face. */
export function centreSlopes(reference: ReferenceCell): readonly (readonly number[])[] {
  const known = slopes.get(reference);
  if (known) return known;
  const { centre, dimension, cornerCount } = reference;
  const gradient = new Float64Array(dimension * cornerCount);
  referenceCell(reference.linear).gradient(centre, gradient);
  const rows = [0, 1].slice(0, dimension).map((k) => [...gradient.filter((_, at) => at % dimension === k)]);
  slopes.set(reference, rows);
  return rows;
}

/** The tangents that the corners give a face at its centre. An edge takes the z axis as its second. */
export function centreTangents({ nodes, reference }: Face, positions: Float64Array): [Vector, Vector] {
  const rows = centreSlopes(reference);
  return [tangentOf(rows[0], nodes, positions), rows.length > 1 ? tangentOf(rows[1], nodes, positions) : [0, 0, 1]];
}

function tangentOf(row: readonly number[], nodes: Int32Array, positions: Float64Array): Vector {
  let x = 0,
    y = 0,
    z = 0;
  for (let a = 1, first = 3 * nodes[0]; a < row.length; a++) {
    x += row[a] * (positions[3 * nodes[a]] - positions[first]);
    y += row[a] * (positions[3 * nodes[a] + 1] - positions[first + 1]);
    z += row[a] * (positions[3 * nodes[a] + 2] - positions[first + 2]);
  }
  return [x, y, z];
}
