import { displacement, type Unknowns } from "@fe/model";
import { dot, unknownsOfNodes } from "@fe/model/internal";
import type { Leg } from "./leg.ts";

/**
 * Legs that bear one force: a single one, or several that run over pulleys. Its unknowns are those of one leg after
 * another.
 */
export class Strand {
  readonly unknowns: Int32Array;
  readonly size: number;
  readonly length: number;
  /** That of a uniform strand which stretches as much. */
  readonly area: number;
  /** At the values last measured: the slopes of its length by the unknowns, and the length of each leg. */
  readonly slopes: Float64Array;
  readonly lengths: Float64Array;

  /** Unless its motion is `large`, its legs keep their directions. */
  constructor(
    readonly legs: readonly Leg[],
    unknowns: Unknowns,
    private readonly large: boolean,
  ) {
    const nodes = legs.flatMap((leg) => leg.nodes);
    const points = legs.flatMap((leg) => leg.points);
    this.unknowns = unknownsOfNodes(unknowns, nodes, [displacement]);
    this.size = this.unknowns.length;
    this.length = legs.reduce((sum, { length }) => sum + length, 0);
    this.area = this.length / points.reduce((sum, { length, area }) => sum + length / area, 0);
    this.slopes = new Float64Array(this.size);
    this.lengths = new Float64Array(legs.length);
  }

  /** How the second node of a leg moves from its first. */
  changeOf(l: number, values: Float64Array, i: number): number {
    const { unknowns } = this;
    return unknowns[6 * l + i] < 0 ? 0 : values[unknowns[6 * l + 3 + i]] - values[unknowns[6 * l + i]];
  }

  /** Returns its lengthening over its length. That is found from the changes, so that a small one keeps its digits. */
  measure(values: Float64Array): number {
    const { slopes, lengths, large } = this;
    let lengthening = 0;
    this.legs.forEach(({ chord, length }, l) => {
      const change = [0, 1, 2].map((i) => this.changeOf(l, values, i));
      const now = large ? chord.map((x, i) => x + change[i]) : chord;
      lengths[l] = Math.sqrt(dot(now, now));
      lengthening += (dot(chord, change) + dot(now, change)) / (length + lengths[l]);
      for (let k = 0; k < 6; k++) slopes[6 * l + k] = ((k < 3 ? -1 : 1) * now[k % 3]) / lengths[l];
    });
    return lengthening / this.length;
  }

  /** The same, as the tangent at some other values predicts it. It leaves the strand measured there. */
  predict(origin: Float64Array, values: Float64Array): number {
    let strain = this.measure(origin);
    for (const [k, unknown] of this.unknowns.entries())
      if (unknown >= 0) strain += (this.slopes[k] * (values[unknown] - origin[unknown])) / this.length;
    return strain;
  }

  /** stiffness · slopes ⊗ slopes, and what a `force` gives each leg against turning. */
  matrixOf(stiffness: number, force: number): Float64Array {
    const { size, slopes, lengths } = this;
    const matrix = new Float64Array(size * size);
    for (let k = 0; k < size; k++) {
      const first = k - (k % 6);
      for (let j = 0; j < size; j++) matrix[k * size + j] = stiffness * slopes[k] * slopes[j];
      for (let j = first; j < first + 6; j++) {
        const same = j === k ? 1 : Math.abs(j - k) === 3 ? -1 : 0;
        matrix[k * size + j] += (force * (same - slopes[k] * slopes[j])) / lengths[first / 6];
      }
    }
    return matrix;
  }
}
