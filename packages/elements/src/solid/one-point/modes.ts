import type { ReferenceCell } from "@fe/mesh";
import type { CellPoints } from "@fe/model/internal";
import type { CellMatrix } from "../gradient-operator.ts";

/** A sum of products g[base] · q[mode]. */
export type HourglassStrain = readonly { readonly base: number; readonly mode: number }[];

/**
 * The hourglass amplitudes q = γ · u of a QUAD4 or HEXA8, and its base vectors gᵢ = ∂x/∂ξᵢ at the centre.
 * Mode m < 3 of a hexahedron is the product of the two coordinates other than m; mode 3 is that of all three.
 */
export class HourglassModes {
  /** Of the undeformed cell. */
  readonly bases = new Float64Array(9);
  /** The ones that strains are measured on. Where they turn with the cell, a rigid rotation changes no strain. */
  private readonly presentBases = new Float64Array(9);
  private readonly amplitudes = new Float64Array(12);
  /** For each mode, and for each base, its share at each node. */
  private readonly patterns: number[][];
  private readonly slopes: number[][];
  private readonly gamma: Float64Array[];

  constructor(
    private readonly cell: ReferenceCell,
    private readonly turning: boolean,
  ) {
    const { dimension, nodes, nodeCount } = cell;
    const product = (takes: (k: number) => boolean) =>
      Array.from({ length: nodeCount }, (_, a) =>
        nodes.subarray(a * dimension, (a + 1) * dimension).reduce((h, xi, k) => (takes(k) ? h * xi : h), 1 / nodeCount),
      );
    this.patterns = (dimension === 3 ? [0, 1, 2, 3] : [2]).map((mode) => product((k) => k !== mode));
    this.slopes = [0, 1, 2].slice(0, dimension).map((base) => product((k) => k === base));
    this.gamma = this.patterns.map(() => new Float64Array(nodeCount));
  }

  /** γ = h − (h · X) b is blind to every linear field, since b is the mean gradient. */
  visit({ offsets, gradients, rule }: CellPoints, u: Float64Array): void {
    const { dimension, nodeCount } = this.cell;
    const mean = 3 * rule.count * nodeCount;
    for (let mode = 0; mode < this.patterns.length; mode++) {
      const gamma = this.gamma[mode];
      gamma.set(this.patterns[mode]);
      for (let k = 0; k < dimension; k++) {
        const along = combine(this.patterns[mode], offsets, 3, k);
        for (let a = 0; a < nodeCount; a++) gamma[a] -= along * gradients[mean + 3 * a + k];
      }
      for (let k = 0; k < dimension; k++) this.amplitudes[3 * mode + k] = combine(gamma, u, dimension, k);
    }
    for (let i = 0; i < dimension; i++) {
      for (let k = 0; k < dimension; k++) {
        this.bases[3 * i + k] = combine(this.slopes[i], offsets, 3, k);
        this.presentBases[3 * i + k] =
          this.bases[3 * i + k] + (this.turning ? combine(this.slopes[i], u, dimension, k) : 0);
      }
    }
  }

  /** Returns a strain, and puts its derivatives by the cell's unknowns in `row`. */
  measure(strain: HourglassStrain, row: Float64Array): number {
    const { dimension, nodeCount } = this.cell;
    let value = 0;
    row.fill(0);
    for (const { base, mode } of strain) {
      for (let k = 0; k < dimension; k++) {
        const g = this.presentBases[3 * base + k];
        const q = this.amplitudes[3 * mode + k];
        value += g * q;
        for (let a = 0; a < nodeCount; a++) {
          row[a * dimension + k] += g * this.gamma[mode][a] + (this.turning ? q * this.slopes[base][a] : 0);
        }
      }
    }
    return value;
  }

  /** Adds a force times the second derivatives of its strain. */
  addCurvature(strain: HourglassStrain, force: number, { values, size }: CellMatrix): void {
    if (!this.turning) return;
    const { dimension, nodeCount } = this.cell;
    for (const { base, mode } of strain) {
      const [slopes, gamma] = [this.slopes[base], this.gamma[mode]];
      for (let a = 0; a < nodeCount; a++) {
        for (let b = 0; b < nodeCount; b++) {
          const entry = force * (slopes[a] * gamma[b] + gamma[a] * slopes[b]);
          for (let k = 0; k < dimension; k++) values[(a * dimension + k) * size + b * dimension + k] += entry;
        }
      }
    }
  }
}

/** Σₐ shares[a] · (component k of node a) */
function combine(shares: ArrayLike<number>, nodal: Float64Array, width: number, k: number): number {
  let sum = 0;
  for (let a = 0; a < shares.length; a++) sum += shares[a] * nodal[width * a + k];
  return sum;
}
