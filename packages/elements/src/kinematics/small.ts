import { type Kinematics, TENSOR_ENTRY } from "./kinematics.ts";

/** E = (H + Hᵀ) / 2 */
export function smallStrain(): Kinematics {
  return {
    linear: true,
    polynomial: true,
    strain(H, E) {
      E[0] = H[0];
      E[1] = H[4];
      E[2] = H[8];
      E[3] = H[1] + H[3];
      E[4] = H[5] + H[7];
      E[5] = H[2] + H[6];
      return true;
    },
    piola(T, P) {
      for (let m = 0; m < 9; m++) P[m] = T[TENSOR_ENTRY[m]];
    },
    tangent(_, C, A) {
      for (let m = 0; m < 9; m++) {
        const row = 6 * TENSOR_ENTRY[m];
        for (let n = 0; n < 9; n++) A[9 * m + n] = C[row + TENSOR_ENTRY[n]];
      }
    },
    cauchy: (T, _, out) => out.set(T),
  };
}
