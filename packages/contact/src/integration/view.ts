import { type ReferenceCell, referenceCell } from "@fe/mesh";
import { cross, dot, type Face, type Vector } from "@fe/model";
import { areaOf, isConvex, type Point, type Polygon } from "./polygon.ts";

/**
 * The plane in which a face is cut against others: square to its normal at the centre, or to a given direction. Only
 * corners count here. An edge of a plane model shows as a strip, as wide as the first is long.
 */
export class View {
  readonly origin: Vector = [0, 0, 0];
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
    const { origin } = this;
    for (let a = 0; a < reference.cornerCount; a++)
      for (let i = 0; i < 3; i++) origin[i] += positions[3 * nodes[a] + i] / reference.cornerCount;
    for (let a = 0; a < reference.cornerCount; a++) {
      const offset = origin.map((x, i) => positions[3 * nodes[a] + i] - x);
      this.size = Math.max(this.size, 2 * Math.sqrt(dot(offset, offset)));
    }
    this.tangents = centreTangents(face, positions);
    const normal = unit(cross(...this.tangents), sign);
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
  private readonly terms: readonly (readonly number[])[];
  private readonly centre: ArrayLike<number>;
  private readonly strip: boolean;

  constructor({ origin, axes, direction, positions, size }: View, { nodes, reference }: Face) {
    const xs: number[] = [];
    const ys: number[] = [];
    const heights: number[] = [];
    for (let a = 0; a < reference.cornerCount; a++) {
      const at = 3 * nodes[a];
      const x = positions[at] - origin[0];
      const y = positions[at + 1] - origin[1];
      const z = positions[at + 2] - origin[2];
      xs.push(axes[0][0] * x + axes[0][1] * y + axes[0][2] * z);
      ys.push(axes[1][0] * x + axes[1][1] * y + axes[1][2] * z);
      heights.push(direction[0] * x + direction[1] * y + direction[2] * z);
    }
    const strip = reference.dimension === 1;
    this.terms = [termsOf(xs), strip ? [0, 0, 1, 0] : termsOf(ys), termsOf(heights)];
    this.centre = reference.centre;
    this.strip = strip;
    this.outline = convexPieces(
      strip ? [0, 1, 1, 0].map((a, k): Point => [xs[a], k < 2 ? 0 : size]) : xs.map((x, a): Point => [x, ys[a]]),
    );
  }

  /** Fills the reference coordinates of a point of the plane, and returns the area here per unit of reference area. */
  locate(x: number, y: number, xi: Float64Array): number {
    const p = this.terms[0];
    const q = this.terms[1];
    let s = this.centre[0];
    let t = this.centre[1] ?? 0;
    let determinant = 1;
    for (let iteration = 0; iteration < 20; iteration++) {
      const a = p[1] + p[3] * t,
        b = p[2] + p[3] * s,
        c = q[1] + q[3] * t,
        d = q[2] + q[3] * s;
      const dx = x - p[0] - a * s - p[2] * t,
        dy = this.strip ? 0 : y - q[0] - c * s - q[2] * t;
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
    const h = this.terms[2];
    return h[0] + h[1] * xi[0] + (h[2] + h[3] * xi[0]) * xi[1];
  }
}

function termsOf(v: readonly number[]): number[] {
  if (v.length === 2) return [(v[0] + v[1]) / 2, (v[1] - v[0]) / 2, 0, 0];
  if (v.length === 3) return [v[0], v[1] - v[0], v[2] - v[0], 0];
  return [
    (v[2] + v[3] + (v[1] + v[0])) / 4,
    (v[2] - v[3] + (v[1] - v[0])) / 4,
    (v[2] + v[3] - (v[1] + v[0])) / 4,
    (v[2] - v[3] - (v[1] - v[0])) / 4,
  ];
}

function convexPieces(corners: Polygon): Polygon[] {
  const area = areaOf(corners);
  if (!area) return [];
  const polygon = area < 0 ? corners.toReversed() : corners;
  if (polygon.length === 3 || isConvex(polygon)) return [polygon];
  const halves = (k: number) => [0, 2].map((from) => [0, 1, 2].map((step) => polygon[(k + from + step) % 4]));
  return halves(halves(0).every((half) => areaOf(half) > 0) ? 0 : 1).filter((half) => areaOf(half) > 0);
}

function unit([x, y, z]: Vector, sign: number): Vector {
  const scale = sign / (Math.sqrt(x * x + y * y + z * z) || 1);
  return [scale * x, scale * y, scale * z];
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
  const [first, second = [0, 0, 1]] = centreSlopes(reference).map((row) => {
    const sum: Vector = [0, 0, 0];
    for (let a = 1; a < row.length; a++)
      for (let i = 0; i < 3; i++) sum[i] += row[a] * (positions[3 * nodes[a] + i] - positions[3 * nodes[0] + i]);
    return sum;
  });
  return [first, second];
}
