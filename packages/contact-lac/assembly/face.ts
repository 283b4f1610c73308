import { Doubles } from "../../../kernels/span";
import { cross, dot } from "../../../kernels/triples";

/** A type of face. Its shape functions follow, each as nine coefficients: that of ξⁱ ηʲ lies at 3 j + i. */
@unmanaged
export class Kind {
  corners: i32;
  nodes: i32;
  isCurved: i32;
  /** The kind that has its corners alone. */
  linear: Kind;

  @inline
  shapeOf(node: i32): Doubles {
    return changetype<Doubles>(changetype<usize>(this) + offsetof<Kind>()).from(9 * node);
  }

  @inline
  get dimension(): i32 {
    return this.corners === 2 ? 1 : 2;
  }

  /** Both reference coordinates of its centre. */
  @inline
  get centre(): f64 {
    return this.corners === 3 ? 1.0 / 3 : 0;
  }

  /** How far reference coordinates lie beyond the face; negative inside it. */
  beyond(xi: f64, eta: f64): f64 {
    if (this.corners === 3) return max(xi + eta - 1, max(-xi, -eta));
    return max(abs(xi), this.corners === 2 ? 0 : abs(eta)) - 1;
  }

  /** Of a polynomial of nine coefficients. */
  @inline
  valueOf(c: Doubles, xi: f64, eta: f64): f64 {
    const flat = c[0] + xi * c[1] + eta * (c[3] + xi * c[4]);
    return this.isCurved ? flat + xi * xi * (c[2] + eta * (c[5] + eta * c[8])) + eta * eta * (c[6] + xi * c[7]) : flat;
  }

  /** The same for its slope along the reference coordinate k. */
  @inline
  slopeOf(c: Doubles, k: i32, xi: f64, eta: f64): f64 {
    const own = k ? eta : xi;
    const other = k ? xi : eta;
    const flat = c[k ? 3 : 1] + other * c[4];
    if (!this.isCurved) return flat;
    return flat + other * other * c[k ? 5 : 7] + 2 * own * (c[k ? 6 : 2] + other * (c[k ? 7 : 5] + other * c[8]));
  }

  /** The same for its second derivative: by ξ twice, by ξ and η, or by η twice. */
  bendOf(c: Doubles, k: i32, xi: f64, eta: f64): f64 {
    if (k === 1) return c[4] + 2 * (xi * c[5] + eta * (c[7] + 2 * xi * c[8]));
    return 2 * (k ? c[6] + xi * (c[7] + xi * c[8]) : c[2] + eta * (c[5] + eta * c[8]));
  }
}

/** The bytes of a Chart, with its arrays. */
export const CHART_BYTES = 8 * 40;

/** The position x(ξ, η) of a face, at one point after another. An edge has the z axis as its second tangent. */
@unmanaged
export class Chart {
  kind: Kind;
  xi: f64;
  eta: f64;

  @inline
  get position(): Doubles {
    return changetype<Doubles>(changetype<usize>(this) + offsetof<Chart>());
  }

  @inline
  tangent(k: i32): Doubles {
    return this.position.from(3 + 3 * k);
  }

  /** The polynomial of one axis. */
  @inline
  along(axis: i32): Doubles {
    return this.position.from(9 + 9 * axis);
  }

  /** Takes up a face. Differences from its first node lose nothing far from the origin. */
  on(kind: Kind, positions: Doubles): void {
    this.kind = kind;
    const x = this.along(0);
    for (let m = 0; m < 27; m++) x[m] = 0;
    for (let a = 1; a < kind.nodes; a++) {
      const shape = kind.shapeOf(a);
      const dx = positions[3 * a] - positions[0];
      const dy = positions[3 * a + 1] - positions[1];
      const dz = positions[3 * a + 2] - positions[2];
      for (let m = 0, end = kind.isCurved ? 9 : 5; m < end; m++) {
        x[m] += shape[m] * dx;
        x[9 + m] += shape[m] * dy;
        x[18 + m] += shape[m] * dz;
      }
    }
    for (let i = 0; i < 3; i++) x[9 * i] += positions[i];
  }

  to(xi: f64, eta: f64): void {
    const kind = this.kind;
    this.xi = xi;
    this.eta = eta;
    for (let i = 0; i < 3; i++) {
      const c = this.along(i);
      const position = kind.valueOf(c, xi, eta);
      const first = kind.slopeOf(c, 0, xi, eta);
      this.tangent(1)[i] = kind.slopeOf(c, 1, xi, eta);
      this.tangent(0)[i] = first;
      this.position[i] = position;
    }
    if (kind.corners === 2) this.tangent(1)[2] = 1;
  }

  /**
   * For a linear face in the axes of a view: finds the reference coordinates of a point of its plane, and nothing else.
   * Returns the area there for each unit of reference area.
   */
  locate(x: f64, y: f64): f64 {
    const p = this.along(0);
    const q = this.along(1);
    if (this.kind.corners === 2) {
      this.xi = min(2.0, max(-2.0, p[1] ? (x - p[0]) / p[1] : 0));
      this.eta = 0;
      return abs(p[1]);
    }
    let s = this.kind.centre;
    let t = s;
    for (let iteration = 0; iteration < 20; iteration++) {
      const a = p[1] + p[4] * t;
      const b = p[3] + p[4] * s;
      const c = q[1] + q[4] * t;
      const d = q[3] + q[4] * s;
      const dx = x - p[0] - a * s - p[3] * t;
      const dy = y - q[0] - c * s - q[3] * t;
      const inverse = 1 / (a * d - b * c);
      const ds = (d * dx - b * dy) * inverse;
      const dt = (a * dy - c * dx) * inverse;
      if (!(abs(ds + dt) < Infinity)) break;
      s += ds;
      t += dt;
      // A quadrangle that is not convex folds over itself somewhere, and would send the iterations away.
      if (abs(s) > 2) s = copysign(2.0, s);
      if (abs(t) > 2) t = copysign(2.0, t);
      // What is left of the misfit is the twist times the product of both steps.
      if (abs(ds * dt * inverse) * (abs(p[4]) + abs(q[4])) * (abs(a) + abs(b) + abs(c) + abs(d)) < 1e-15) break;
    }
    this.xi = s;
    this.eta = t;
    return abs((p[1] + p[4] * t) * (q[3] + q[4] * s) - (p[3] + p[4] * s) * (q[1] + q[4] * t));
  }

  /**
   * Fills the two vectors that turn a shift in space into one of the reference coordinates, and are blind to `along`.
   */
  dualBasis(along: Doubles, out: Doubles): void {
    cross(out, 1, 1, this.tangent(1), along);
    const scale = 1 / dot(this.tangent(0), out);
    for (let i = 0; i < 3; i++) out[i] *= scale;
    cross(out.from(3), 1, scale, along, this.tangent(0));
  }
}
