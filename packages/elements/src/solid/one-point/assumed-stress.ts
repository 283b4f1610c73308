import { inverse, Matrix } from "ml-matrix";
import type { HourglassStrain } from "./modes.ts";

/** Stresses gᵢ ⊗ gⱼ that vary alike over the cell, each with the strain that it works on. */
export interface Group {
  /** The mean square of their variation, such as ξ or ξη. */
  readonly meanSquare: number;
  readonly members: readonly { readonly i: number; readonly j: number; readonly strain: HourglassStrain }[];
}

const direct = (base: number, mode: number) => ({ i: base, j: base, strain: [{ base, mode }] });

const HEXAHEDRON: readonly Group[] = [0, 1, 2].flatMap((i) => {
  const j = (i + 1) % 3;
  const shear = { i, j, strain: [i, j].map((base) => ({ base, mode: base })) };
  return [
    { meanSquare: 1 / 3, members: [direct(i, j), direct(j, i), shear] },
    { meanSquare: 1 / 9, members: [direct(i, 3)] },
  ];
});

const QUADRANGLE: readonly Group[] = [0, 1].map((i) => ({ meanSquare: 1 / 3, members: [direct(i, 0)] }));

/**
 * Stresses that vary over a cell as they do in pure bending. Against them the cell bends exactly, and locks neither in
 * shear nor in volume. A group's stresses T store ½ eᵀ (Tᵀ S T)⁻¹ e · meanSquare per volume, where S is the compliance.
 */
export class AssumedStress {
  readonly groups: readonly Group[];
  /** The stiffness along z of a plane cell that is free in its plane. */
  readonly hoopModulus: number;
  private readonly compliance = new Float64Array(36);
  private readonly stresses = new Float64Array(18);
  private readonly stiffness = new Float64Array(9);

  /** `elasticity` is the law's tangent at rest. */
  constructor(dimension: number, elasticity: Float64Array) {
    this.groups = dimension === 3 ? HEXAHEDRON : QUADRANGLE;
    const kept = dimension === 3 ? [0, 1, 2, 3, 4, 5] : [0, 1, 3];
    const flexible = inverse(Matrix.from1DArray(6, 6, elasticity).selection(kept, kept));
    let hoopModulus = elasticity[14];
    for (const [m, i] of kept.entries()) {
      for (const [n, j] of kept.entries()) {
        this.compliance[6 * i + j] = (flexible.get(m, n) + flexible.get(n, m)) / 2;
        hoopModulus -= elasticity[12 + i] * flexible.get(m, n) * elasticity[6 * j + 2];
      }
    }
    this.hoopModulus = hoopModulus;
  }

  /** The stiffness of a group per volume, in rows of three, on the base vectors g. It is valid until the next call. */
  stiffnessOf({ members, meanSquare }: Group, g: Float64Array): Float64Array {
    const { stresses, stiffness, compliance } = this;
    for (let m = 0; m < members.length; m++) {
      const i = 3 * members[m].i;
      const j = 3 * members[m].j;
      for (let k = 0; k < 3; k++) {
        const l = (k + 1) % 3;
        stresses[6 * m + k] = (i === j ? 1 : 2) * g[i + k] * g[j + k];
        stresses[6 * m + 3 + k] = (i === j ? 0.5 : 1) * (g[i + k] * g[j + l] + g[i + l] * g[j + k]);
      }
      for (let n = 0; n <= m; n++) {
        let sum = 0;
        for (let k = 0; k < 6; k++) {
          for (let l = 0; l < 6; l++) sum += stresses[6 * m + k] * compliance[6 * k + l] * stresses[6 * n + l];
        }
        stiffness[3 * m + n] = stiffness[3 * n + m] = sum / meanSquare;
      }
    }
    invert(stiffness, members.length);
    return stiffness;
  }
}

/** Gauss-Jordan in place, on a positive definite matrix in rows of three. */
function invert(matrix: Float64Array, count: number): void {
  for (let p = 0; p < count; p++) {
    const pivot = 1 / matrix[4 * p];
    matrix[4 * p] = 1;
    for (let n = 0; n < count; n++) matrix[3 * p + n] *= pivot;
    for (let m = 0; m < count; m++) {
      if (m === p) continue;
      const multiple = matrix[3 * m + p];
      matrix[3 * m + p] = 0;
      for (let n = 0; n < count; n++) matrix[3 * m + n] -= multiple * matrix[3 * p + n];
    }
  }
}
