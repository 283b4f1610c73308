import { centreSlopes, centreTangents } from "@fe/contact/internal";
import type { Vector } from "@fe/model";
import { cross, dot, type Face } from "@fe/model/internal";

/**
 * How a face has turned, from where its nodes were `before` to where they are `now`. The rotation is that of the polar
 * decomposition, so neither a stretch nor the order of the nodes has a part in it.
 */
export class Spin {
  /** A frame on the face, before and now. */
  private readonly from: readonly Vector[];
  private readonly to: readonly Vector[];
  /** What has become of the first two axes, and how they blend the two tangents. */
  private readonly along: Vector;
  private readonly across: Vector;
  private readonly shares: Vector;
  private known?: readonly Vector[];

  constructor(
    readonly face: Face,
    before: Float64Array,
    now: Float64Array,
  ) {
    const [s, t] = centreTangents(face, before);
    const [p, q] = centreTangents(face, now);
    const [first, normal] = [unit(s), unit(cross(s, t))];
    const second = cross(normal, first);
    const [a, c] = [1 / dot(s, first), 1 / dot(t, second)];
    this.shares = [a, -a * c * dot(t, first), c];
    this.along = sum(a, p, 0, q);
    this.across = sum(this.shares[1], p, c, q);
    const newNormal = unit(cross(p, q));
    const newFirst = unit(sum(1, this.along, 1, cross(this.across, newNormal)));
    this.from = [first, second, normal];
    this.to = [newFirst, cross(newNormal, newFirst), newNormal];
  }

  turn(vector: Vector): Vector {
    const { from, to } = this;
    const a = dot(from[0], vector);
    const b = dot(from[1], vector);
    const c = dot(from[2], vector);
    const part = (i: number) => a * to[0][i] + b * to[1][i] + c * to[2][i];
    return [part(0), part(1), part(2)];
  }

  /** For each axis of each corner, the further spin as that corner moves along it. */
  get rates(): readonly Vector[] {
    if (this.known) return this.known;
    const { along, across, shares } = this;
    const [first, second, normal] = this.to;
    const [ofS, ofT] = centreSlopes(this.face.reference);
    const area = dot(normal, cross(along, across));
    const stretch = dot(first, along) + dot(second, across);
    this.known = ofS.flatMap((slope, a) => {
      const [x, y] = [shares[0] * slope, shares[1] * slope + shares[2] * (ofT?.[a] ?? 0)];
      // A lift tilts the face, and a shift in its plane turns it about the normal.
      const [tilt, twist] = [sum(y / area, along, -x / area, across), sum(x / stretch, second, -y / stretch, first)];
      return [0, 1, 2].map((i) => sum(normal[i], tilt, twist[i], normal));
    });
    return this.known;
  }
}

function sum(a: number, u: Vector, b: number, v: Vector): Vector {
  return [a * u[0] + b * v[0], a * u[1] + b * v[1], a * u[2] + b * v[2]];
}

function unit(vector: Vector): Vector {
  return sum(1 / Math.sqrt(dot(vector, vector)), vector, 0, vector);
}
