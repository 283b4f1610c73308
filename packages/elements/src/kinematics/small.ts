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
    piola: (T, P) => expand(T, 0, P, 0),
    tangent(_, C, A) {
      for (let m = 0; m < 9; m++) expand(C, 6 * TENSOR_ENTRY[m], A, 9 * m);
    },
    cauchy: (T, _, out) => out.set(T),
  };
}

/** Writes the six entries of a tensor as a 3 × 3 matrix. */
function expand(tensor: Float64Array, from: number, matrix: Float64Array, to: number): void {
  matrix[to] = tensor[from];
  matrix[to + 4] = tensor[from + 1];
  matrix[to + 8] = tensor[from + 2];
  matrix[to + 1] = matrix[to + 3] = tensor[from + 3];
  matrix[to + 5] = matrix[to + 7] = tensor[from + 4];
  matrix[to + 2] = matrix[to + 6] = tensor[from + 5];
}
