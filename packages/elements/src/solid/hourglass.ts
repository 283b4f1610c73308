import type { ReferenceCell } from "@fe/mesh";
import { dot } from "@fe/model";
import { inverse, Matrix } from "ml-matrix";
import type { CellPoints } from "./cell-points.ts";
import type { CellMatrix } from "./gradient-operator.ts";

/** Stresses gᵢ ⊗ gⱼ that vary alike over the cell, and the strains Σ g[base] · q[mode] that they work on. */
interface Group {
  /** The mean square of their variation, such as ξ or ξη. */
  readonly meanSquare: number;
  readonly members: readonly { readonly stress: readonly [number, number]; readonly strain: readonly number[][] }[];
}

const direct = (i: number, mode: number) => ({ stress: [i, i] as const, strain: [[i, mode]] });

/** Mode m < 3 of a hexahedron is the product of the two coordinates other than m; mode 3 is that of all three. */
const HEXAHEDRON: readonly Group[] = [0, 1, 2].flatMap((i) => {
  const j = (i + 1) % 3;
  const shear = {
    stress: [i, j] as const,
    strain: [
      [i, i],
      [j, j],
    ],
  };
  return [
    { meanSquare: 1 / 3, members: [direct(i, j), direct(j, i), shear] },
    { meanSquare: 1 / 9, members: [direct(i, 3)] },
  ];
});

const QUADRANGLE: readonly Group[] = [0, 1].map((i) => ({ meanSquare: 1 / 3, members: [direct(i, 0)] }));

/**
 * The stiffness that a QUAD4 or HEXA8 with one point lacks. Each hourglass mode meets an assumed stress that varies
 * over the cell as it does in pure bending, so the cell bends exactly, and locks neither in shear nor in volume.
 *
 * With amplitudes q = γ · u and base vectors gᵢ = ∂x/∂ξᵢ at the centre, the strains are e = g · q. A group's stresses
 * T give the energy ½ eᵀ (Tᵀ S T)⁻¹ e · volume · meanSquare, where S is the compliance.
 */
export class Hourglass {
  private readonly groups: readonly Group[];
  /** For each mode, its value at each node. */
  private readonly patterns: number[][];
  private readonly compliance: number[][];
  private readonly hoopModulus: number;
  private readonly gamma: Float64Array;
  private readonly amplitudes = new Float64Array(12);
  private readonly bases = new Float64Array(9);
  private readonly stresses = new Float64Array(18);
  private readonly stiffness = new Float64Array(9);
  private readonly strains = new Float64Array(3);
  private readonly rows = new Float64Array(3 * 24);

  /** `elasticity` is the law's tangent at rest. */
  constructor(
    private readonly cell: ReferenceCell,
    elasticity: Float64Array,
  ) {
    const { dimension, nodes, nodeCount } = cell;
    this.groups = dimension === 3 ? HEXAHEDRON : QUADRANGLE;
    this.patterns = (dimension === 3 ? [0, 1, 2, 3] : [2]).map((mode) =>
      Array.from({ length: nodeCount }, (_, a) =>
        nodes.subarray(a * dimension, (a + 1) * dimension).reduce((h, xi, k) => (k === mode ? h : h * xi), 1),
      ),
    );
    this.gamma = new Float64Array(this.patterns.length * nodeCount);
    const kept = dimension === 3 ? [0, 1, 2, 3, 4, 5] : [0, 1, 3];
    const flexible = inverse(Matrix.from1DArray(6, 6, elasticity).selection(kept, kept));
    const entry = (i: number, j: number) => (i < 0 || j < 0 ? 0 : (flexible.get(i, j) + flexible.get(j, i)) / 2);
    const coupled = kept.reduce(
      (sum, i, m) =>
        sum +
        elasticity[12 + i] *
          dot(
            flexible.getRow(m),
            kept.map((j) => elasticity[6 * j + 2]),
          ),
      0,
    );
    this.hoopModulus = elasticity[14] - coupled;
    const places = [0, 1, 2, 3, 4, 5].map((i) => kept.indexOf(i));
    this.compliance = places.map((i) => places.map((j) => entry(i, j)));
  }

  /** Adds forces, and stiffness if it is wanted, for a cell whose points have been averaged. */
  add(points: CellPoints, u: Float64Array, forces: Float64Array, matrix?: CellMatrix): void {
    this.measure(points, u);
    for (const group of this.groups) {
      const count = group.members.length;
      this.invertFlexibility(group, points.volumes[points.rule.count] * group.meanSquare);
      this.differentiate(group, u.length);
      for (let m = 0; m < count; m++) {
        for (let n = 0; n < count; n++) this.couple(m, n, this.stiffness[3 * m + n], forces, matrix);
      }
    }
    if (points.depth === "radius") this.addHoop(points, u, forces, matrix);
  }

  /** Adds the work of strain m against k · strain n. */
  private couple(m: number, n: number, k: number, forces: Float64Array, matrix?: CellMatrix): void {
    const { strains, rows } = this;
    const size = forces.length;
    for (let i = 0; i < size; i++) {
      const row = k * rows[m * size + i];
      forces[i] += row * strains[n];
      if (!matrix) continue;
      for (let j = matrix.upper ? i : 0; j < size; j++) matrix.values[i * size + j] += row * rows[n * size + j];
    }
  }

  /** A ring that rolls about its centroid has no mean strain. What the hoop strain has beyond its mean resists that. */
  private addHoop(
    { gradients, volumes }: CellPoints,
    u: Float64Array,
    forces: Float64Array,
    matrix?: CellMatrix,
  ): void {
    const { strains, rows } = this;
    rows.fill(0);
    for (let q = 0; q < 4; q++) {
      for (let a = 0; a < 4; a++) rows[2 * a] = gradients[12 * q + 3 * a + 2] - gradients[48 + 3 * a + 2];
      strains[0] = dot(u, rows);
      this.couple(0, 0, volumes[q] * this.hoopModulus, forces, matrix);
    }
  }

  /** γ = (h − (h · X) b) / nodes is blind to every linear field, since b is the mean gradient. */
  private measure({ offsets, gradients, rule }: CellPoints, u: Float64Array): void {
    const { gamma, amplitudes, bases, patterns } = this;
    const { dimension, nodeCount, nodes } = this.cell;
    amplitudes.fill(0);
    bases.fill(0);
    for (let mode = 0; mode < patterns.length; mode++) {
      const pattern = patterns[mode];
      for (let a = 0; a < nodeCount; a++) gamma[mode * nodeCount + a] = pattern[a] / nodeCount;
      for (let k = 0; k < dimension; k++) {
        let along = 0;
        for (let a = 0; a < nodeCount; a++) along += (pattern[a] * offsets[3 * a + k]) / nodeCount;
        for (let a = 0; a < nodeCount; a++)
          gamma[mode * nodeCount + a] -= along * gradients[3 * (rule.count * nodeCount + a) + k];
      }
      for (let a = 0; a < nodeCount; a++) {
        for (let k = 0; k < dimension; k++)
          amplitudes[3 * mode + k] += gamma[mode * nodeCount + a] * u[a * dimension + k];
      }
    }
    for (let a = 0; a < nodeCount; a++) {
      for (let i = 0; i < dimension; i++) {
        for (let k = 0; k < dimension; k++)
          bases[3 * i + k] += (nodes[a * dimension + i] * offsets[3 * a + k]) / nodeCount;
      }
    }
  }

  /** stiffness = scale · (Tᵀ S T)⁻¹ */
  private invertFlexibility({ members }: Group, scale: number): void {
    const { bases: g, stresses, stiffness, compliance } = this;
    const count = members.length;
    for (let m = 0; m < count; m++) {
      const i = 3 * members[m].stress[0];
      const j = 3 * members[m].stress[1];
      for (let k = 0; k < 3; k++) {
        const l = (k + 1) % 3;
        stresses[6 * m + k] = (i === j ? 1 : 2) * g[i + k] * g[j + k];
        stresses[6 * m + 3 + k] = (i === j ? 0.5 : 1) * (g[i + k] * g[j + l] + g[i + l] * g[j + k]);
      }
      for (let n = 0; n <= m; n++) {
        let sum = 0;
        for (let k = 0; k < 6; k++)
          for (let l = 0; l < 6; l++) sum += stresses[6 * m + k] * compliance[k][l] * stresses[6 * n + l];
        stiffness[3 * m + n] = stiffness[3 * n + m] = sum / scale;
      }
    }
    // Gauss-Jordan in place; the matrix is positive definite.
    for (let p = 0; p < count; p++) {
      const pivot = 1 / stiffness[4 * p];
      stiffness[4 * p] = 1;
      for (let n = 0; n < count; n++) stiffness[3 * p + n] *= pivot;
      for (let m = 0; m < count; m++) {
        if (m === p) continue;
        const multiple = stiffness[3 * m + p];
        stiffness[3 * m + p] = 0;
        for (let n = 0; n < count; n++) stiffness[3 * m + n] -= multiple * stiffness[3 * p + n];
      }
    }
  }

  /** The group's strains, and their derivatives by the cell's unknowns. */
  private differentiate({ members }: Group, size: number): void {
    const { bases, amplitudes, gamma, strains, rows } = this;
    const { dimension, nodeCount } = this.cell;
    strains.fill(0);
    rows.fill(0);
    for (let m = 0; m < members.length; m++) {
      for (const [base, mode] of members[m].strain) {
        for (let k = 0; k < dimension; k++) {
          strains[m] += bases[3 * base + k] * amplitudes[3 * mode + k];
          for (let a = 0; a < nodeCount; a++)
            rows[m * size + a * dimension + k] += bases[3 * base + k] * gamma[mode * nodeCount + a];
        }
      }
    }
  }
}
