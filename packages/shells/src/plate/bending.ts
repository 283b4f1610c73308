import { invert } from "../invert.ts";
import { type Facet, type Tabulated, tabulate } from "./facet.ts";
import type { Rigidity } from "./rigidity.ts";

export type Formulation = "dkt" | "dst" | "q4g";

/** Where the curvatures xx, yy and xy, the shears and the tilts β begin among the rows. */
export const [CURVATURE, SHEAR, TILT] = [0, 3, 5];

/**
 * How a facet bends. The matter at the height z moves by z β, and shears by γ = ∇w + β. Each corner has w, βx and βy.
 *
 * But for "q4g", β gains a quadratic part α along each side, which makes the mean shear of that side what it should be:
 * zero for "dkt", and for "dst" what the moments' equilibrium asks for. Nothing here allocates.
 */
export class Bending {
  /** Seven rows on the 3 n unknowns, at the point last evaluated. */
  readonly rows: Float64Array;
  /** The same on those unknowns and the n amplitudes α. */
  private readonly wide: Float64Array;
  /** For each side, ∫ γ · ds without its α; and its α. */
  private readonly gaps: Float64Array;
  private readonly amplitudes: Float64Array;
  private readonly system: Float64Array;
  private readonly loads: Float64Array;
  private readonly middles: readonly Tabulated[];
  private readonly slopes = new Float64Array(6);

  constructor(
    private readonly facet: Facet,
    private readonly formulation: Formulation,
  ) {
    const { count: n, reference } = facet;
    const lengths = [21 * n, 28 * n, 3 * n * n, 3 * n * n, n * n, 3 * n * n];
    [this.rows, this.wide, this.gaps, this.amplitudes, this.system, this.loads] = lengths.map(
      (length) => new Float64Array(length),
    );
    this.middles = Array.from({ length: n }, (_, k) =>
      tabulate(
        reference,
        Float64Array.from([0, 1], (i) => (reference.nodes[2 * k + i] + reference.nodes[2 * ((k + 1) % n) + i]) / 2),
      ),
    );
  }

  /** Takes up the cell that the facet has visited. */
  visit(rigidity: Rigidity): void {
    const { facet, gaps, system, loads, wide, amplitudes } = this;
    const { count: n, sides } = facet;
    for (let k = 0; k < n; k++) {
      for (let end = 0; end < 2; end++) {
        const at = 3 * (n * k + ((k + end) % n));
        gaps[at] = 2 * end - 1;
        gaps[at + 1] = (sides[3 * k] * sides[3 * k + 1]) / 2;
        gaps[at + 2] = (sides[3 * k] * sides[3 * k + 2]) / 2;
      }
    }
    if (this.formulation === "q4g") return;
    // gap / length + 2 α / 3 = γ · direction, in the middle of each side.
    system.fill(0);
    for (let k = 0; k < n; k++) {
      system[k * (n + 1)] = 2 / 3;
      for (let j = 0; j < 3 * n; j++) loads[3 * n * k + j] = -gaps[3 * n * k + j] / sides[3 * k];
      if (this.formulation === "dkt") continue;
      this.widen(this.middles[k], rigidity);
      for (let j = 0; j < 4 * n; j++) {
        const shear = sides[3 * k + 1] * wide[4 * n * SHEAR + j] + sides[3 * k + 2] * wide[4 * n * (SHEAR + 1) + j];
        if (j < 3 * n) loads[3 * n * k + j] += shear;
        else system[n * k + j - 3 * n] -= shear;
      }
    }
    invert(system, n);
    amplitudes.fill(0);
    for (let k = 0; k < n; k++)
      for (let l = 0; l < n; l++)
        for (let j = 0; j < 3 * n; j++) amplitudes[3 * n * k + j] += system[n * k + l] * loads[3 * n * l + j];
  }

  /** Fills the rows, and leaves the facet measured at the point. */
  evaluate(point: Tabulated, rigidity: Rigidity): void {
    const { rows, wide, amplitudes } = this;
    const n = this.facet.count;
    this.widen(point, rigidity);
    for (let r = 0; r < 7; r++) {
      for (let j = 0; j < 3 * n; j++) {
        let sum = wide[4 * n * r + j];
        for (let k = 0; k < n; k++) sum += wide[4 * n * r + 3 * n + k] * amplitudes[3 * n * k + j];
        rows[3 * n * r + j] = sum;
      }
    }
    if (this.formulation === "q4g") this.assumeShear(point);
  }

  private widen(point: Tabulated, { bending, compliance }: Rigidity): void {
    const { facet, wide, slopes } = this;
    const { count: n, derivatives, sides } = facet;
    const width = 4 * n;
    facet.measure(point);
    for (let j = 0; j < width; j++) {
      if (j < 3 * n && j % 3 === 0) continue;
      // This column tilts by one function, in the direction (c, s).
      const f = j < 3 * n ? Math.floor(j / 3) : j - 2 * n;
      const c = j < 3 * n ? 2 - (j % 3) : sides[3 * (f - n) + 1];
      const s = j < 3 * n ? (j % 3) - 1 : sides[3 * (f - n) + 2];
      const xx = derivatives[5 * f + 2];
      const yy = derivatives[5 * f + 3];
      const xy = derivatives[5 * f + 4];
      for (let i = 0; i < 3; i++) {
        slopes[i] = bending[3 * i] * c * xx + bending[3 * i + 1] * s * xy + bending[3 * i + 2] * (c * xy + s * xx);
        slopes[3 + i] = bending[3 * i] * c * xy + bending[3 * i + 1] * s * yy + bending[3 * i + 2] * (c * yy + s * xy);
      }
      // The shear force is the divergence of the moments.
      const alongX = slopes[0] + slopes[5];
      const alongY = slopes[2] + slopes[4];
      wide[j] = c * derivatives[5 * f];
      wide[width + j] = s * derivatives[5 * f + 1];
      wide[2 * width + j] = c * derivatives[5 * f + 1] + s * derivatives[5 * f];
      wide[SHEAR * width + j] = compliance[0] * alongX + compliance[1] * alongY;
      wide[(SHEAR + 1) * width + j] = compliance[2] * alongX + compliance[3] * alongY;
      wide[TILT * width + j] = c * point.values[f];
      wide[(TILT + 1) * width + j] = s * point.values[f];
    }
  }

  /** Blends the sides' shears: linearly across a quadrangle, and as at the centroid in a triangle. */
  private assumeShear({ xi }: Tabulated): void {
    const { rows, gaps } = this;
    const { count: n, inverse } = this.facet;
    for (let j = 0, width = 3 * n; j < width; j++) {
      const first = gaps[j];
      const second = gaps[width + j];
      const third = gaps[2 * width + j];
      const curl = (first + second + third) / 3;
      const alongXi = n === 3 ? first - curl : ((1 - xi[1]) * first - (1 + xi[1]) * third) / 4;
      const alongEta = n === 3 ? curl - third : ((1 + xi[0]) * second - (1 - xi[0]) * gaps[3 * width + j]) / 4;
      rows[SHEAR * width + j] = inverse[0] * alongXi + inverse[1] * alongEta;
      rows[(SHEAR + 1) * width + j] = inverse[2] * alongXi + inverse[3] * alongEta;
    }
  }
}
