/** The places of xx, yy and xy among a tensor's six entries. */
export const IN_PLANE = [0, 1, 3];

/**
 * The 3 × 3 matrix that takes a strain X in a plane to the symmetric part of P X Qᵀ, for 2 × 2 matrices by rows.
 * Strains are xx, yy and the engineering shear. It is written to `out` from `at` on, with rows that lie `stride` apart.
 */
export function strainMap(
  p: ArrayLike<number>,
  q: ArrayLike<number>,
  out: Float64Array,
  at = 0,
  stride = 3,
): Float64Array {
  for (let row = 0, k = at; row < 4; row += 2, k += stride) {
    out[k] = p[row] * q[row];
    out[k + 1] = p[row + 1] * q[row + 1];
    out[k + 2] = (p[row] * q[row + 1] + p[row + 1] * q[row]) / 2;
  }
  const k = at + 2 * stride;
  out[k] = p[0] * q[2] + p[2] * q[0];
  out[k + 1] = p[1] * q[3] + p[3] * q[1];
  out[k + 2] = (p[0] * q[3] + p[1] * q[2] + p[2] * q[1] + p[3] * q[0]) / 2;
  return out;
}

/** The rows of this matrix are the axes that have turned by an angle. */
export function turnBy(angle: number): number[] {
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  return [cosine, sine, -sine, cosine];
}

/** A stress xx, yy, xy in axes that have turned by an angle. */
export function turnedStress([xx, yy, xy]: readonly number[], angle: number): number[] {
  const [c, s] = turnBy(angle);
  return [
    c * c * xx + s * s * yy + 2 * c * s * xy,
    s * s * xx + c * c * yy - 2 * c * s * xy,
    c * s * (yy - xx) + (c * c - s * s) * xy,
  ];
}
