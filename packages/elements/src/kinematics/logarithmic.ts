import { principalStrains, StrainMap } from "@fe/materials/internal";
import { GreenLagrange } from "./green-lagrange.ts";
import { type Kinematics, TENSOR_ENTRY } from "./kinematics.ts";

/**
 * E = ½ ln(FᵀF), as a function f of the Green-Lagrange strain G: f(g) = ½ ln(1 + 2g) on its principal values.
 * In the principal axes, the derivatives of such a function are divided differences of f:
 *
 *     dE[ab] = f[a, b] dG[ab]        d²E[ab] = Σ_c f[a, c, b] (dG[ac] d′G[cb] + d′G[ac] dG[cb])
 */
export class Logarithmic implements Kinematics {
  readonly linear = false;
  readonly polynomial = false;
  private readonly green = new GreenLagrange();
  private readonly g = new Float64Array(3);
  private readonly axes = new Float64Array(9);
  /** f[a, b], in the order of a tensor. */
  private readonly slopes = new Float64Array(6);
  private readonly toAxes = new StrainMap();
  private readonly fromAxes = new StrainMap();
  private readonly T = new Float64Array(6);
  private readonly S = new Float64Array(6);
  private readonly C = new Float64Array(36);

  strain(H: Float64Array, E: Float64Array): boolean {
    const { g, slopes, axes } = this;
    if (!this.green.strain(H, E)) return false;
    principalStrains(E, g, axes);
    for (let a = 0; a < 3; a++) {
      const excess = (2 * (g[(a + 1) % 3] - g[a])) / (1 + 2 * g[a]);
      slopes[a] = 1 / (1 + 2 * g[a]);
      slopes[3 + a] = slopes[a] * (excess === 0 ? 1 : Math.log1p(excess) / excess);
      E[a] = Math.log1p(2 * g[a]) / 2;
      E[3 + a] = 0;
    }
    this.toAxes.rotation(axes);
    this.fromAxes.rotation(axes, true).strain(E, E);
    return true;
  }

  piola(T: Float64Array, P: Float64Array): void {
    this.green.piola(this.secondPiola(T), P);
  }

  tangent(stress: Float64Array, tangent: Float64Array, A: Float64Array): void {
    const { C, T, slopes } = this;
    const S = this.secondPiola(stress);
    this.fromAxes.tangentBack(tangent, C);
    for (let m = 0; m < 6; m++) for (let n = 0; n < 6; n++) C[6 * m + n] *= slopes[m] * slopes[n];
    for (let a = 0; a < 3; a++) {
      for (let c = 0; c < 3; c++) {
        for (let b = 0; b < 3; b++) {
          const m = TENSOR_ENTRY[3 * a + c];
          const n = TENSOR_ENTRY[3 * c + b];
          const term = T[TENSOR_ENTRY[3 * a + b]] * this.curvature(a, c, b) * (m < 3 ? 1 : 0.5) * (n < 3 ? 1 : 0.5);
          C[6 * m + n] += term;
          C[6 * n + m] += term;
        }
      }
    }
    this.toAxes.tangentBack(C, C);
    this.green.tangent(S, C, A);
  }

  cauchy(T: Float64Array, thinning: number, out: Float64Array): void {
    this.green.pushForward(this.secondPiola(T), Math.exp(thinning), out);
  }

  /** S = T : ∂E/∂G. It leaves T, in the principal axes, in `this.T`. */
  private secondPiola(stress: Float64Array): Float64Array {
    const { T, S, slopes } = this;
    this.fromAxes.stressBack(stress, T);
    for (let m = 0; m < 6; m++) S[m] = slopes[m] * T[m];
    this.toAxes.stressBack(S, S);
    return S;
  }

  /** f[a, b, c], divided across the widest of its three spans, or f″ / 2 if even that is too narrow. */
  private curvature(a: number, b: number, c: number): number {
    const { g, slopes } = this;
    const span = Math.abs(g[a] - g[c]);
    if (Math.abs(g[a] - g[b]) > span) return this.curvature(a, c, b);
    if (Math.abs(g[b] - g[c]) > span) return this.curvature(b, a, c);
    const stretch = 1 + (2 * (g[a] + g[b] + g[c])) / 3;
    if (span < 1e-5 * stretch) return -1 / (stretch * stretch);
    return (slopes[TENSOR_ENTRY[3 * a + b]] - slopes[TENSOR_ENTRY[3 * b + c]]) / (g[a] - g[c]);
  }
}
