import { beyond, Chart, type View } from "@fe/contact";
import { cross, dot, type Face, type Space, type Vector } from "@fe/model";
import type { Overlap } from "../pairing/sight.ts";

/** Two faces that overlap, and what is needed to integrate over that. */
export interface FacePair {
  readonly view: View;
  readonly overlap: Overlap;
  readonly master: Face;
  /** Where the master's nodes begin among the carriers, and how many carriers there are. */
  readonly split: number;
  readonly count: number;
}

/** A point that moves over an overlap, with its places on both faces. It is reused, so that it allocates little. */
export class MortarPoint {
  readonly slave = new Chart();
  readonly master = new Chart();
  /** Of each carrier: the slave's shape functions, and the master's negated. A bubble's unknowns are means, and weigh 1. */
  readonly weights = new Float64Array(20);
  /** The reference coordinates that the corners alone give. */
  readonly xi = new Float64Array(2);
  readonly eta = new Float64Array(2);
  /** Undeformed area for each unit of area in the view. */
  density = 0;
  pair!: FacePair;
  private readonly rest = new Chart();

  constructor(
    private readonly coordinates: Float64Array,
    private readonly space: Space,
  ) {}

  on(pair: FacePair): this {
    const { view, master, split, count } = pair;
    this.pair = pair;
    this.slave.on(view.face, view.positions);
    this.master.on(master, view.positions);
    this.rest.on(view.face, this.coordinates);
    this.weights.fill(1, 0, split).fill(-1, split, count);
    return this;
  }

  /** Moves to a point of the view's plane. */
  to(x: number, y: number): this {
    const { xi, eta, slave, master, rest, weights, pair } = this;
    const { face, own } = pair.view;
    const stretch = own.locate(x, y, xi);
    pair.overlap.image.locate(x, y, eta);
    slave.to(xi[0], xi[1]);
    master.to(eta[0], eta[1]);
    if (face.reference.order > 1 || pair.master.reference.order > 1) this.followCurves();
    face.reference.shape(slave.xi, weights);
    pair.master.reference.shape(master.xi, master.shape);
    for (let b = 0; b < pair.master.nodes.length; b++) weights[pair.split + b] = -master.shape[b];

    rest.to(xi[0], xi[1]);
    const depth = this.space.axisymmetric ? rest.position[0] : (face.part?.thickness ?? 1);
    this.density = (depth * rest.area()) / stretch;
    return this;
  }

  /** From the slave to the master, along the view. */
  height(): number {
    const { direction } = this.pair.view;
    return dot(direction, this.master.position) - dot(direction, this.slave.position);
  }

  /** The vectors that turn a shift in space into one of the master's reference coordinates, and are blind to `along`. */
  dualBasis(along: Vector): [Vector, Vector] {
    const [s, t] = this.master.tangents;
    const [first, second] = [cross(t, along), cross(along, s)];
    const volume = dot(s, first);
    for (let i = 0; i < 3; i++) {
      first[i] /= volume;
      second[i] /= volume;
    }
    return [first, second];
  }

  /** Finds where the line of sight meets the curved master, by Newton's method. If it misses, the corners decide. */
  private followCurves(): void {
    const { slave, master, eta, pair } = this;
    for (let iteration = 0; iteration < 8; iteration++) {
      const [first, second] = this.dualBasis(pair.view.direction);
      const offset = [0, 1, 2].map((i) => slave.position[i] - master.position[i]);
      const [ds, dt] = [dot(first, offset), dot(second, offset)];
      master.to(master.xi[0] + ds, master.xi[1] + dt);
      if (!(beyond(pair.master.reference, [master.xi[0], master.xi[1]]) < 0.5)) break;
      if (Math.abs(ds) + Math.abs(dt) < 1e-8) return;
    }
    master.to(eta[0], eta[1]);
  }
}
