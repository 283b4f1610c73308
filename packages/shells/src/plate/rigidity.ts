import { invert } from "../invert.ts";
import { IN_PLANE, strainMap, turnBy } from "../section/plane-maps.ts";
import type { Section } from "../section/section.ts";

/** The elastic stiffness of a section, in the axes of a facet. All matrices are by rows. */
export class Rigidity {
  /** The moments by the curvatures, if no membrane force arises. */
  readonly bending = new Float64Array(9);
  /** The shear forces by the shears, and the reverse. */
  readonly shear = new Float64Array(4);
  readonly compliance = new Float64Array(4);
  /** The first, for a unit thickness and in the section's axes. */
  private readonly unit: Float64Array;
  private readonly map = new Float64Array(9);

  constructor(readonly section: Section) {
    const [stretching, coupling, bending] = [1, 2, 3].map((n) => {
      const sum = new Float64Array(9);
      section.laminae.forEach(({ bottom, top, angle }, p) => {
        const moduli = IN_PLANE.flatMap((k) => IN_PLANE.map((l) => section.moduli[p][6 * k + l]));
        addCongruent(sum, (top ** n - bottom ** n) / n, strainMap(turnBy(angle), turnBy(angle), this.map), moduli, 3);
      });
      return sum;
    });
    invert(stretching, 3);
    addCongruent(bending, -1, coupling, stretching, 3);
    this.unit = bending;
  }

  /** `angle` leads from the facet's first axis to the section's. */
  place(thickness: number, angle: number): void {
    const turn = turnBy(angle);
    addCongruent(this.bending.fill(0), thickness ** 3, strainMap(turn, turn, this.map), this.unit, 3);
    addCongruent(this.shear.fill(0), thickness, turn, this.section.shear.stiffness, 2);
    this.compliance.set(this.shear);
    invert(this.compliance, 2);
  }
}

/** sum += scale · Mᵀ A M */
function addCongruent(sum: Float64Array, scale: number, map: ArrayLike<number>, inner: ArrayLike<number>, n: number) {
  for (let i = 0; i < n; i++)
    for (let j = 0; j < n; j++)
      for (let k = 0; k < n; k++)
        for (let l = 0; l < n; l++) sum[n * i + j] += scale * map[n * k + i] * inner[n * k + l] * map[n * l + j];
}
