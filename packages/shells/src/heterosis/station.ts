import type { Scratch } from "../kernels.ts";
import type { Tabulated } from "./rule.ts";

/**
 * The five vectors that strains are made of: the slopes of the middle surface along two unit axes, the director, and
 * its two slopes. The first two blend the nodes' positions, and the others their directors.
 */
export const [X1, X2, D, D1, D2] = [0, 1, 2, 3, 4];

/** The entries of a station's `tie`. */
export const [SHARE, X, Y, COSINE, SINE] = [0, 1, 2, 3, 4];

/** A point of the cell that is being worked on. Nothing here allocates. */
export class Station {
  /** For each vector, its weights on the nodes. */
  readonly weights: readonly Float64Array[];
  /** The vectors in the undeformed cell, and how they have changed. */
  readonly rest: Float64Array;
  readonly change: Float64Array;
  /** Of the undeformed surface. */
  readonly normal: Float64Array;
  /** The derivatives of position by the reference coordinates. */
  readonly tangents = new Float64Array(6);
  /** In a triangle: its weight in a mean, where it lies in the plane of the centre, and the direction of its edge. */
  readonly tie: Float64Array;
  /** Of its record for the kernels. */
  readonly address: number;
  private readonly stretch: Float64Array;

  /** All that describes the undeformed cell, but for the `tangents`, lies in the `record`. */
  constructor(
    readonly tabulated: Tabulated,
    record: (length: number) => Float64Array,
    scratch: Scratch,
  ) {
    const { rimShape, shape } = tabulated;
    const like = ({ length }: Float64Array) => record(length);
    this.weights = [like(rimShape), like(rimShape), scratch.take(shape.length), like(shape), like(shape)];
    this.weights[D].set(shape);
    [this.rest, this.normal, this.tie, this.stretch] = [15, 3, 5, 1].map(record);
    this.change = scratch.take(15);
    const arrays = [this.rest, this.change, ...this.weights];
    this.address = scratch.store([rimShape.length, ...arrays.map(({ byteOffset }) => byteOffset)]);
  }

  /** For each unit of reference area. */
  get area(): number {
    return this.stretch[0];
  }

  /** Finds the tangents, the normal and the area, from the nodes' `positions`. */
  measure(positions: Float64Array): void {
    const { tangents: t, normal } = this;
    const { rimGradient } = this.tabulated;
    t.fill(0);
    for (let a = 0; 2 * a < rimGradient.length; a++) {
      for (let i = 0; i < 3; i++) {
        t[i] += rimGradient[2 * a] * positions[3 * a + i];
        t[3 + i] += rimGradient[2 * a + 1] * positions[3 * a + i];
      }
    }
    normal[0] = t[1] * t[5] - t[2] * t[4];
    normal[1] = t[2] * t[3] - t[0] * t[5];
    normal[2] = t[0] * t[4] - t[1] * t[3];
    this.stretch[0] = Math.sqrt(dotAt(normal, 0, normal, 0));
    for (let i = 0; i < 3; i++) normal[i] /= this.area;
  }

  /**
   * Takes the projection of a `direction` as first axis. That keeps the axes of a flat cell alike at all its points.
   */
  align(direction: Float64Array): void {
    const { rest, normal, tangents, weights, tabulated } = this;
    const along = dotAt(direction, 0, normal, 0);
    const length = Math.sqrt(dotAt(direction, 0, direction, 0) - along * along);
    for (let i = 0; i < 3; i++) rest[i] = (direction[i] - along * normal[i]) / length;
    for (let i = 0; i < 3; i++)
      rest[3 + i] = normal[(i + 1) % 3] * rest[(i + 2) % 3] - normal[(i + 2) % 3] * rest[(i + 1) % 3];
    const a = dotAt(tangents, 0, rest, 0) / this.area;
    const b = dotAt(tangents, 0, rest, 3) / this.area;
    const c = dotAt(tangents, 3, rest, 0) / this.area;
    const d = dotAt(tangents, 3, rest, 3) / this.area;
    for (let kind = 0; kind < 2; kind++) {
      const gradient = kind === 0 ? tabulated.rimGradient : tabulated.gradient;
      const first = weights[kind === 0 ? X1 : D1];
      const second = weights[kind === 0 ? X2 : D2];
      for (let n = 0; n < first.length; n++) {
        first[n] = d * gradient[2 * n] - b * gradient[2 * n + 1];
        second[n] = a * gradient[2 * n + 1] - c * gradient[2 * n];
      }
    }
  }

  /**
   * Finds the vectors at `rest` from the director to `last`. `nodal` has the positions of the rim, then all directors.
   */
  blendDirectors(nodal: Float64Array, last: number): void {
    const { rest } = this;
    const rim = this.weights[X1].length;
    for (let v = D; v <= last; v++) {
      const weights = this.weights[v];
      let x = 0,
        y = 0,
        z = 0;
      for (let n = 0, at = 3 * rim; n < weights.length; n++, at += 3) {
        x += weights[n] * nodal[at];
        y += weights[n] * nodal[at + 1];
        z += weights[n] * nodal[at + 2];
      }
      rest[3 * v] = x;
      rest[3 * v + 1] = y;
      rest[3 * v + 2] = z;
    }
  }
}

/** The scalar product of two vectors that start at some places of their arrays. */
export function dotAt(a: Float64Array, i: number, b: Float64Array, j: number): number {
  return a[i] * b[j] + a[i + 1] * b[j + 1] + a[i + 2] * b[j + 2];
}
