import type { AtRest, Matter } from "@fe/materials/internal";
import { addScaled, type CellPoints, dot } from "@fe/model/internal";
import type { CellMatrix } from "../gradient-operator.ts";
import { AssumedStress } from "./assumed-stress.ts";
import { HourglassModes } from "./modes.ts";
import { Softening } from "./softening.ts";

/** The stiffness that a QUAD4 or HEXA8 with one point lacks. */
export class Hourglass {
  readonly softening?: Softening;
  private readonly modes: HourglassModes;
  private readonly strains = new Float64Array(3);
  private readonly rows: readonly Float64Array[];
  /** Whether the material has the same axes in every cell. */
  private readonly uniform: boolean;
  private elastic?: { readonly atRest: AtRest; readonly assumed: AssumedStress };
  /** How many strains of the present cell have been measured. */
  private measured = 0;

  constructor(
    private readonly points: CellPoints,
    private readonly matter: Matter,
    { cells, turning, uniform }: { cells: number; turning: boolean; uniform: boolean },
  ) {
    const { cell } = points.rule;
    this.modes = new HourglassModes(cell, turning);
    this.rows = [0, 1, 2].map(() => new Float64Array(cell.nodeCount * cell.dimension));
    this.uniform = uniform;
    if (matter.material.stateSize) this.softening = new Softening(cells);
  }

  /** Adds forces, and stiffness if it is wanted, for the cell whose centre has just responded. */
  add(cell: number, u: Float64Array, forces: Float64Array, matrix?: CellMatrix): void {
    const { points, modes, strains, rows, softening } = this;
    if (!this.elastic || !this.uniform) {
      const atRest = this.matter.atRest();
      this.elastic = { atRest, assumed: new AssumedStress(points.rule.cell.dimension, atRest.tangent) };
    }
    const { atRest, assumed } = this.elastic;
    softening?.visit(cell, this.matter.point, atRest);
    const share = softening?.share ?? 1;
    this.measured = 0;
    modes.visit(points, u);

    for (const group of assumed.groups) {
      const { members } = group;
      const stiffness = assumed.stiffnessOf(group, modes.bases);
      for (let m = 0; m < members.length; m++) strains[m] = this.stressed(modes.measure(members[m].strain, rows[m]));
      for (let m = 0; m < members.length; m++) {
        let force = 0;
        for (let n = 0; n < members.length; n++) {
          const k = share * points.volumes[points.rule.count] * stiffness[3 * m + n];
          force += k * strains[n];
          if (matrix) addOuterProduct(matrix, k, rows[m], rows[n]);
        }
        addScaled(forces, force, rows[m]);
        if (matrix) modes.addCurvature(members[m].strain, force, matrix);
      }
    }
    if (points.depth === "radius") this.addHoop(share * assumed.hoopModulus, u, forces, matrix);
  }

  /** A ring that rolls about its centroid has no mean strain. What the hoop strain has beyond its mean resists that. */
  private addHoop(modulus: number, u: Float64Array, forces: Float64Array, matrix?: CellMatrix): void {
    const { gradients, volumes } = this.points;
    const row = this.rows[0].fill(0);
    for (let q = 0; q < 4; q++) {
      for (let a = 0; a < 4; a++) row[2 * a] = gradients[12 * q + 3 * a + 2] - gradients[48 + 3 * a + 2];
      addScaled(forces, volumes[q] * modulus * this.stressed(dot(row, u)), row);
      if (matrix) addOuterProduct(matrix, volumes[q] * modulus, row, row);
    }
  }

  private stressed(strain: number): number {
    return this.softening?.stressed(this.measured++, strain) ?? strain;
  }
}

function addOuterProduct(
  { values, size, upper }: CellMatrix,
  scale: number,
  left: Float64Array,
  right: Float64Array,
): void {
  for (let i = 0; i < left.length; i++) {
    const factor = scale * left[i];
    for (let j = upper ? i : 0; j < right.length; j++) values[i * size + j] += factor * right[j];
  }
}
