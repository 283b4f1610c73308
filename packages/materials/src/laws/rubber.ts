import { check } from "../error.ts";
import type { Material } from "../material.ts";
import { COLUMN, ROW } from "../tensor/components.ts";
import { principalStrains } from "../tensor/principal.ts";
import { StrainMap } from "../tensor/strain-map.ts";
import { type CommonOptions, commonProperties } from "./elastic.ts";

export interface NeoHookeanOptions extends CommonOptions {
  /** The shear and bulk moduli at rest. */
  readonly shear: number;
  readonly bulk: number;
}

export interface MooneyRivlinOptions extends CommonOptions {
  /** The shear modulus at rest is 2 (c10 + c01). */
  readonly c10: number;
  readonly c01: number;
  readonly bulk: number;
}

/** Rubber with the energy shear / 2 · (Ī₁ − 3) + bulk / 2 · (J − 1)². */
export function neoHookean({ shear, ...options }: NeoHookeanOptions): Material {
  check("shear", shear, shear > 0, "positive");
  return mooneyRivlin({ ...options, c10: shear / 2, c01: 0 });
}

/**
 * Rubber with the energy c10 (Ī₁ − 3) + c01 (Ī₂ − 3) + bulk / 2 · (J − 1)².
 *
 * It is written in the logarithmic strain, whose trace is ln J and whose principal deviators e give Ī₁ = Σ exp(2e) and
 * Ī₂ = Σ exp(−2e). Plane stress, thermal strain and mixed elements so work on it as on any other law.
 */
export function mooneyRivlin(options: MooneyRivlinOptions): Material {
  const { c10, c01, bulk } = options;
  check("c10 + c01", c10 + c01, c10 + c01 > 0, "positive");
  check("bulk", bulk, bulk > 0, "positive");
  const [e, slopes, axes] = [new Float64Array(3), new Float64Array(3), new Float64Array(9)];
  const rotation = new StrainMap();

  return {
    ...commonProperties(options),
    logarithmic: true,
    respond({ strain, stress, tangent }) {
      principalStrains(strain, e, axes);
      const dilation = strain[0] + strain[1] + strain[2];
      const swelling = Math.expm1(dilation);
      let meanStress = 0;
      let meanSlope = 0;
      for (let a = 0; a < 3; a++) {
        e[a] -= dilation / 3;
        const longer = Math.expm1(2 * e[a]);
        const shorter = Math.expm1(-2 * e[a]);
        stress[a] = 2 * (c10 * longer - c01 * shorter);
        slopes[a] = 4 * (c10 * (1 + longer) + c01 * (1 + shorter));
        meanStress += stress[a] / 3;
        meanSlope += slopes[a] / 3;
      }
      tangent.fill(0);
      const volumetric = bulk * (1 + swelling) * (1 + 2 * swelling);
      for (let a = 0; a < 3; a++) {
        stress[a] += bulk * (1 + swelling) * swelling - meanStress;
        for (let b = 0; b < 3; b++) {
          tangent[6 * a + b] = (a === b ? slopes[a] : 0) + (meanSlope - slopes[a] - slopes[b]) / 3 + volumetric;
        }
      }
      // The shear stiffness is (τₐ − τ_b) / 2 (eₐ − e_b), in a form that holds where the two coincide.
      for (let m = 3; m < 6; m++) {
        const difference = e[ROW[m]] - e[COLUMN[m]];
        const growth = Math.exp(e[ROW[m]] + e[COLUMN[m]]);
        stress[m] = 0;
        tangent[7 * m] =
          2 * (difference === 0 ? 1 : Math.sinh(difference) / difference) * (c10 * growth + c01 / growth);
      }
      rotation.rotation(axes).stressBack(stress, stress);
      rotation.tangentBack(tangent, tangent);
    },
  };
}
