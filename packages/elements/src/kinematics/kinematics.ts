/**
 * How a displacement gradient H becomes the strain E that a law sees, and how the law's stress T acts back on H.
 * Each call refers to the H last given to `strain`. Matrices are stored by rows, and tensors as in a MaterialPoint.
 */
export interface Kinematics {
  readonly linear: boolean;
  /** Whether E is of the first or the second degree in H: the small strain, or Green and Lagrange's. */
  readonly polynomial: boolean;
  /** Returns false if the matter has turned inside out. */
  strain(H: Float64Array, E: Float64Array): boolean;
  /** The first Piola-Kirchhoff stress, P = T : ∂E/∂H. */
  piola(T: Float64Array, P: Float64Array): void;
  /** A = ∂P/∂H, 9 × 9, from C = ∂T/∂E. */
  tangent(T: Float64Array, C: Float64Array, A: Float64Array): void;
  /** The Cauchy stress. `thinning` is the strain zz that plane stress has added to E, and otherwise zero. */
  cauchy(T: Float64Array, thinning: number, out: Float64Array): void;
}

/** For each entry of a 3 × 3 matrix, the entry of a symmetric tensor. */
export const TENSOR_ENTRY = [0, 3, 5, 3, 1, 4, 5, 4, 2];
