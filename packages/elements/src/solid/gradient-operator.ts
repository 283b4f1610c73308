/**
 * The linear map from a cell's nodal displacements to the displacement gradient H at a point, and its transposes.
 * `g` holds three derivatives for each node from `start` on, as in `CellPoints`. Matrices are stored by rows.
 */
export interface GradientOperator {
  /** H[iJ] = Σₐ u[ai] g[aJ] */
  gradient(g: Float64Array, start: number, nodes: number, u: Float64Array, H: Float64Array): void;
  /** f[ai] += weight · P[iJ] g[aJ] */
  addForces(g: Float64Array, start: number, nodes: number, weight: number, P: Float64Array, f: Float64Array): void;
  /** K[ai, bk] += weight · g[aJ] A[iJ, kL] g[bL]. With `upper`, only for b ≥ a. */
  addStiffness(g: Float64Array, start: number, nodes: number, weight: number, A: Float64Array, K: CellMatrix): void;
}

/** A square matrix over a cell's unknowns. */
export interface CellMatrix {
  readonly values: Float64Array;
  readonly size: number;
  /** Whether the entries below the diagonal may be left out, to be mirrored at the end. */
  readonly upper: boolean;
}

export const inSpace: GradientOperator = {
  gradient(g, start, nodes, u, H) {
    for (let i = 0; i < 3; i++) {
      let x = 0,
        y = 0,
        z = 0;
      for (let k = 0; k < 3 * nodes; k += 3) {
        x += u[k + i] * g[start + k];
        y += u[k + i] * g[start + k + 1];
        z += u[k + i] * g[start + k + 2];
      }
      H[3 * i] = x;
      H[3 * i + 1] = y;
      H[3 * i + 2] = z;
    }
  },
  addForces(g, start, nodes, weight, P, f) {
    for (let k = 0; k < 3 * nodes; k += 3) {
      const x = weight * g[start + k],
        y = weight * g[start + k + 1],
        z = weight * g[start + k + 2];
      f[k] += P[0] * x + P[1] * y + P[2] * z;
      f[k + 1] += P[3] * x + P[4] * y + P[5] * z;
      f[k + 2] += P[6] * x + P[7] * y + P[8] * z;
    }
  },
  addStiffness(g, start, nodes, weight, A, { values, size, upper }) {
    for (let a = 0; a < 3 * nodes; a += 3) {
      const x = weight * g[start + a],
        y = weight * g[start + a + 1],
        z = weight * g[start + a + 2];
      for (let i = 0; i < 3; i++) {
        // The nine entries of g[aJ] A[iJ, kL] stay in registers while the row is swept.
        const m = 27 * i;
        const xx = x * A[m] + y * A[m + 9] + z * A[m + 18];
        const xy = x * A[m + 1] + y * A[m + 10] + z * A[m + 19];
        const xz = x * A[m + 2] + y * A[m + 11] + z * A[m + 20];
        const yx = x * A[m + 3] + y * A[m + 12] + z * A[m + 21];
        const yy = x * A[m + 4] + y * A[m + 13] + z * A[m + 22];
        const yz = x * A[m + 5] + y * A[m + 14] + z * A[m + 23];
        const zx = x * A[m + 6] + y * A[m + 15] + z * A[m + 24];
        const zy = x * A[m + 7] + y * A[m + 16] + z * A[m + 25];
        const zz = x * A[m + 8] + y * A[m + 17] + z * A[m + 26];
        const row = (a + i) * size;
        for (let b = upper ? a : 0; b < 3 * nodes; b += 3) {
          const gx = g[start + b],
            gy = g[start + b + 1],
            gz = g[start + b + 2];
          values[row + b] += xx * gx + xy * gy + xz * gz;
          values[row + b + 1] += yx * gx + yy * gy + yz * gz;
          values[row + b + 2] += zx * gx + zy * gy + zz * gz;
        }
      }
    }
  },
};

/** In a plane, ux also gives the hoop term H[zz] = ux / r, through the third derivative. */
export const inPlane: GradientOperator = {
  gradient(g, start, nodes, u, H) {
    let xx = 0,
      xy = 0,
      hoop = 0,
      yx = 0,
      yy = 0;
    for (let a = 0, k = start; a < 2 * nodes; a += 2, k += 3) {
      xx += u[a] * g[k];
      xy += u[a] * g[k + 1];
      hoop += u[a] * g[k + 2];
      yx += u[a + 1] * g[k];
      yy += u[a + 1] * g[k + 1];
    }
    H[0] = xx;
    H[1] = xy;
    H[3] = yx;
    H[4] = yy;
    H[8] = hoop;
    H[2] = H[5] = H[6] = H[7] = 0;
  },
  addForces(g, start, nodes, weight, P, f) {
    for (let a = 0, k = start; a < nodes; a++, k += 3) {
      f[2 * a] += weight * (P[0] * g[k] + P[1] * g[k + 1] + P[8] * g[k + 2]);
      f[2 * a + 1] += weight * (P[3] * g[k] + P[4] * g[k + 1]);
    }
  },
  addStiffness(g, start, nodes, weight, A, { values, size, upper }) {
    for (let a = 0, k = start; a < nodes; a++, k += 3) {
      for (let i = 0; i < 2; i++) {
        const x = weight * g[k],
          y = weight * g[k + 1],
          hoop = i === 0 ? weight * g[k + 2] : 0;
        const m = 27 * i;
        const xx = x * A[m] + y * A[m + 9] + hoop * A[72];
        const xy = x * A[m + 1] + y * A[m + 10] + hoop * A[73];
        const yx = x * A[m + 3] + y * A[m + 12] + hoop * A[75];
        const yy = x * A[m + 4] + y * A[m + 13] + hoop * A[76];
        const zz = x * A[m + 8] + y * A[m + 17] + hoop * A[80];
        const row = (2 * a + i) * size;
        for (let b = upper ? a : 0, l = start + 3 * b; b < nodes; b++, l += 3) {
          values[row + 2 * b] += xx * g[l] + xy * g[l + 1] + zz * g[l + 2];
          values[row + 2 * b + 1] += yx * g[l] + yy * g[l + 1];
        }
      }
    }
  },
};

/** Fills the entries below the diagonal from those above it. */
export function mirror({ values, size }: CellMatrix): void {
  for (let i = 1; i < size; i++) for (let j = 0; j < i; j++) values[i * size + j] = values[j * size + i];
}
