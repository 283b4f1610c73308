import { inPlace, inPlaneStress, inUniaxialStress, type KinematicsName, Matter } from "@fe/materials/internal";
import type { Lamina } from "./layup.ts";
import { onLogarithmicStrain } from "./logarithmic.ts";
import { IN_PLANE, strainMap, turnBy } from "./plane-maps.ts";
import { type TransverseShear, transverseShear } from "./transverse-shear.ts";

/** A point of the middle surface, in any two unit axes of its plane. */
export interface SectionPoint {
  readonly thickness: number;
  /** From the first axis to the section's x axis. */
  readonly angle: number;
  /** The slopes xx, yy and xy of the undeformed normal. */
  readonly curvature: ArrayLike<number>;
  /** From the surface whose strains are given to the middle one. */
  readonly offset?: number;
}

interface SectionTraits {
  readonly kinematics?: KinematicsName;
  readonly shearFactor?: number;
  /** Whether it is free to contract along y. */
  readonly narrow?: boolean;
}

/**
 * The matter through the thickness of a shell, at many points. It turns eight strains into their forces: those of the
 * membrane and of bending, each xx, yy and xy, and the transverse shears xz and yz, which stay elastic.
 */
export class Section {
  readonly strains = new Float64Array(8);
  readonly forces = new Float64Array(8);
  /** 8 × 8, by rows. */
  readonly tangent = new Float64Array(64);
  /** Whether that is the same for all strains, and there is no history. */
  readonly linear: boolean;
  readonly shear: TransverseShear;
  /** One for each ply. */
  readonly matters: readonly Matter[];
  /** Their tangents in plane stress, at rest. */
  readonly moduli: readonly Float64Array[];
  /** The temperature rise in the middle, and its slope along the normal. */
  rise = 0;
  gradient = 0;
  /** From the first six strains to those of the present fibre, in its material's axes. */
  private readonly map = new Float64Array(18);
  private readonly scratch = [0, 1].map(() => new Float64Array(4));

  constructor(
    readonly laminae: readonly Lamina[],
    count: number,
    { kinematics, shearFactor, narrow }: SectionTraits,
  ) {
    const logarithmic = kinematics === "large-strain";
    this.linear = !logarithmic && laminae.every(({ material }) => material.linear && !material.stateSize);
    this.matters = laminae.map(({ material, fibres }) => {
      const law = (narrow ? inUniaxialStress : inPlaneStress)(inPlace(material, false));
      return new Matter(logarithmic ? onLogarithmicStrain(law) : law, count * fibres.length);
    });
    this.moduli = laminae.map(({ material }) => new Matter(inPlaneStress(material), 0).atRest().tangent);
    this.shear = transverseShear(laminae, this.moduli, shearFactor);
  }

  /**
   * Fills `forces` and, if `stiffening`, `tangent` for the `strains` of the point at an index. False if a law finds no
   * stress.
   */
  respond(index: number, point: SectionPoint, area: number, stiffening: boolean): boolean {
    const { forces, tangent, map } = this;
    forces.fill(0);
    tangent.fill(0);
    for (let p = 0; p < this.laminae.length; p++) {
      const { fibres, angle } = this.laminae[p];
      const [matter, turn] = [this.matters[p], turnBy(point.angle + angle)];
      const { stress, tangent: moduli } = matter.point;
      for (let f = 0; f < fibres.length; f++) {
        const volume = point.thickness * fibres[f].weight * this.strainFibre(matter, point, turn, fibres[f].height);
        matter.respond(index * fibres.length + f, area * volume);
        if (Number.isNaN(stress[0])) return false;
        for (let j = 0; j < 6; j++) {
          const a = volume * map[j];
          const b = volume * map[6 + j];
          const c = volume * map[12 + j];
          forces[j] += a * stress[0] + b * stress[1] + c * stress[3];
          if (!stiffening) continue;
          const x = a * moduli[0] + b * moduli[6] + c * moduli[18];
          const y = a * moduli[1] + b * moduli[7] + c * moduli[19];
          const z = a * moduli[3] + b * moduli[9] + c * moduli[21];
          for (let k = 0; k < 6; k++) tangent[8 * j + k] += x * map[k] + y * map[6 + k] + z * map[12 + k];
        }
      }
    }
    this.addShear(point);
    return true;
  }

  /** Takes up fibre f of ply p at the point of an index, as it was committed. Returns its matter, in the ply's axes. */
  recall(index: number, point: SectionPoint, p: number, f: number): Matter {
    const [{ fibres, angle }, matter] = [this.laminae[p], this.matters[p]];
    this.strainFibre(matter, point, turnBy(point.angle + angle), fibres[f].height);
    matter.recall(index * fibres.length + f);
    return matter;
  }

  /** The transverse shear forces of the `strains`, in the section's axes. */
  shearForces({ thickness, angle }: SectionPoint): number[] {
    const [cosine, sine] = turnBy(angle);
    const [{ strains }, { stiffness }] = [this, this.shear];
    const [xz, yz] = [cosine * strains[6] + sine * strains[7], cosine * strains[7] - sine * strains[6]];
    return [0, 2].map((at) => thickness * (stiffness[at] * xz + stiffness[at + 1] * yz));
  }

  dissipated(): number {
    return this.matters.reduce((sum, matter) => sum + matter.dissipated(), 0);
  }

  /**
   * At the height z, lengths are S = I + z B times those of the middle surface, whose curvature is B. There the strain
   * is sym((ε (I − z B) + z κ) S⁻¹), which is exact for normals that stay normal. Returns det S.
   */
  private strainFibre(
    { point }: Matter,
    { thickness, curvature, offset = 0 }: SectionPoint,
    turn: readonly number[],
    height: number,
  ): number {
    const { map, strains } = this;
    const [shifted, narrowed] = this.scratch;
    const z = offset + thickness * height;
    const xx = 1 + z * curvature[0];
    const yy = 1 + z * curvature[1];
    const xy = z * curvature[2];
    const determinant = xx * yy - xy * xy;
    for (let row = 0; row < 4; row += 2) {
      const first = (turn[row] * yy - turn[row + 1] * xy) / determinant;
      const second = (turn[row + 1] * xx - turn[row] * xy) / determinant;
      // S⁻¹ (I − z B) = 2 S⁻¹ − I
      narrowed[row] = 2 * first - turn[row];
      narrowed[row + 1] = 2 * second - turn[row + 1];
      shifted[row] = z * first;
      shifted[row + 1] = z * second;
    }
    strainMap(turn, narrowed, map, 0, 6);
    strainMap(turn, shifted, map, 3, 6);
    for (let i = 0; i < 3; i++) {
      let sum = 0;
      for (let j = 0; j < 6; j++) sum += map[6 * i + j] * strains[j];
      point.strain[IN_PLANE[i]] = sum;
    }
    point.strain[2] = 0;
    point.temperatureRise = this.rise + (z - offset) * this.gradient;
    return determinant;
  }

  private addShear({ thickness, angle }: SectionPoint): void {
    const { forces, tangent, strains } = this;
    const [turn, { stiffness }] = [turnBy(angle), this.shear];
    for (let i = 0; i < 2; i++) {
      for (let j = 0; j < 2; j++) {
        let sum = 0;
        for (let at = 0; at < 4; at++) sum += turn[2 * (at >> 1) + i] * stiffness[at] * turn[2 * (at % 2) + j];
        tangent[8 * (6 + i) + 6 + j] = thickness * sum;
        forces[6 + i] += thickness * sum * strains[6 + j];
      }
    }
  }
}
