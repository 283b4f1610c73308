import { COLUMN, ROW } from "./components.ts";

/** A linear map ε′ = M ε between strains, and what it makes of stresses and tangents when work is conserved. */
export class StrainMap {
  /** 6 × 6, by rows. */
  readonly matrix = new Float64Array(36);
  private readonly work = new Float64Array(36);

  /**
   * Becomes the map into three orthonormal axes, given one after another, or with `back`, out of them. Other vectors
   * work too.
   */
  rotation(axes: Float64Array, back = false): this {
    const { matrix } = this;
    const across = back ? 1 : 3;
    const along = back ? 3 : 1;
    for (let m = 0; m < 6; m++) {
      const a = across * ROW[m];
      const b = across * COLUMN[m];
      const scale = m < 3 ? 0.5 : 1;
      const ax = scale * axes[a];
      const ay = scale * axes[a + along];
      const az = scale * axes[a + 2 * along];
      const bx = axes[b];
      const by = axes[b + along];
      const bz = axes[b + 2 * along];
      matrix[6 * m] = 2 * ax * bx;
      matrix[6 * m + 1] = 2 * ay * by;
      matrix[6 * m + 2] = 2 * az * bz;
      matrix[6 * m + 3] = ax * by + ay * bx;
      matrix[6 * m + 4] = ay * bz + az * by;
      matrix[6 * m + 5] = ax * bz + az * bx;
    }
    return this;
  }

  /** out = M strain. The two may be one array. */
  strain(strain: Float64Array, out: Float64Array): void {
    this.apply(strain, out, 6, 1);
  }

  /** out = Mᵀ stress. The two may be one array. */
  stressBack(stress: Float64Array, out: Float64Array): void {
    this.apply(stress, out, 1, 6);
  }

  /** out = Mᵀ tangent M. The two may be one array. */
  tangentBack(tangent: Float64Array, out: Float64Array): void {
    const { matrix: M, work } = this;
    // Each pass multiplies by M on the right and transposes.
    for (let pass = 0; pass < 2; pass++) {
      const from = pass === 0 ? tangent : work;
      const to = pass === 0 ? work : out;
      for (let i = 0; i < 6; i++) {
        const a = from[6 * i];
        const b = from[6 * i + 1];
        const c = from[6 * i + 2];
        const d = from[6 * i + 3];
        const e = from[6 * i + 4];
        const f = from[6 * i + 5];
        for (let j = 0; j < 6; j++) {
          to[6 * j + i] = a * M[j] + b * M[6 + j] + c * M[12 + j] + d * M[18 + j] + e * M[24 + j] + f * M[30 + j];
        }
      }
    }
  }

  private apply(vector: Float64Array, out: Float64Array, rowStep: number, columnStep: number): void {
    const { matrix, work } = this;
    for (let i = 0; i < 6; i++) {
      let sum = 0;
      for (let j = 0; j < 6; j++) sum += matrix[rowStep * i + columnStep * j] * vector[j];
      work[i] = sum;
    }
    for (let i = 0; i < 6; i++) out[i] = work[i];
  }
}
