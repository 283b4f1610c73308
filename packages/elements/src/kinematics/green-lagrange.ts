import { type Kinematics, TENSOR_ENTRY } from "./kinematics.ts";

/** E = (FᵀF − 1) / 2 with F = 1 + H. The stress that works on it is the second Piola-Kirchhoff stress. */
export class GreenLagrange implements Kinematics {
  readonly linear = false;
  readonly polynomial = true;
  private readonly F = new Float64Array(9);
  private readonly work = new Float64Array(54);
  private volume = 1;

  strain(H: Float64Array, E: Float64Array): boolean {
    const { F } = this;
    for (let m = 0; m < 9; m++) F[m] = m % 4 === 0 ? 1 + H[m] : H[m];
    // Written in H, so that a small strain keeps its digits.
    for (let J = 0; J < 3; J++) {
      const K = (J + 1) % 3;
      E[J] = H[4 * J] + (H[J] * H[J] + H[3 + J] * H[3 + J] + H[6 + J] * H[6 + J]) / 2;
      E[3 + J] = H[3 * J + K] + H[3 * K + J] + H[J] * H[K] + H[3 + J] * H[3 + K] + H[6 + J] * H[6 + K];
    }
    this.volume =
      F[0] * (F[4] * F[8] - F[5] * F[7]) - F[1] * (F[3] * F[8] - F[5] * F[6]) + F[2] * (F[3] * F[7] - F[4] * F[6]);
    return this.volume > 0;
  }

  /** P = F S */
  piola(S: Float64Array, P: Float64Array): void {
    this.timesF(S, 0, 1, P, 0, 1);
  }

  /** A[iJ, kL] = F[iI] C[IJ, KL] F[kK] + δ[ik] S[JL] */
  tangent(S: Float64Array, C: Float64Array, A: Float64Array): void {
    const { work } = this;
    for (let m = 0; m < 6; m++) this.timesF(C, 6 * m, 1, work, 9 * m, 1);
    for (let n = 0; n < 9; n++) this.timesF(work, n, 9, A, n, 9);
    for (let J = 0; J < 3; J++) {
      for (let L = 0; L < 3; L++) for (let i = 0; i < 3; i++) A[30 * i + 9 * J + L] += S[TENSOR_ENTRY[3 * J + L]];
    }
  }

  cauchy(S: Float64Array, thinning: number, out: Float64Array): void {
    this.pushForward(S, Math.sqrt(1 + 2 * thinning), out);
  }

  /** σ = F S Fᵀ / J, where J includes the stretch of a sheet's thickness. */
  pushForward(S: Float64Array, thicknessStretch: number, out: Float64Array): void {
    const { F, work: P } = this;
    this.piola(S, P);
    for (let i = 0; i < 9; i += 3) {
      for (let j = i; j < 9; j += 3) {
        out[TENSOR_ENTRY[i + j / 3]] =
          (P[i] * F[j] + P[i + 1] * F[j + 1] + P[i + 2] * F[j + 2]) / (this.volume * thicknessStretch);
      }
    }
  }

  /** Multiplies F by a symmetric tensor. Both it and the product lie in their arrays from a start, at a stride. */
  private timesF(
    tensor: Float64Array,
    from: number,
    stride: number,
    out: Float64Array,
    to: number,
    step: number,
  ): void {
    const { F } = this;
    const xx = tensor[from];
    const yy = tensor[from + stride];
    const zz = tensor[from + 2 * stride];
    const xy = tensor[from + 3 * stride];
    const yz = tensor[from + 4 * stride];
    const xz = tensor[from + 5 * stride];
    for (let i = 0; i < 9; i += 3) {
      out[to + i * step] = F[i] * xx + F[i + 1] * xy + F[i + 2] * xz;
      out[to + (i + 1) * step] = F[i] * xy + F[i + 1] * yy + F[i + 2] * yz;
      out[to + (i + 2) * step] = F[i] * xz + F[i + 1] * yz + F[i + 2] * zz;
    }
  }
}
