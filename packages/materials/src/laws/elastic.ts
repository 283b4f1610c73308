import { check } from "../error.ts";
import type { Material, Rayleigh } from "../material.ts";

/** What any isotropic material may have beside its law. */
export interface CommonOptions {
  /** Mass per unit volume. */
  readonly density?: number;
  readonly damping?: Rayleigh;
  /** Strain per degree of temperature rise. */
  readonly expansion?: number;
  /** At which there is no thermal strain. A coupled solution needs it. */
  readonly referenceTemperature?: number;
}

export interface ElasticOptions extends CommonOptions {
  readonly young: number;
  /** Above −1 and below 0.5. */
  readonly poisson: number;
}

/** Isotropic linear elasticity. Throws a MaterialError for constants that store no energy. */
export function elastic(options: ElasticOptions): Material {
  const { bulk, shear } = moduliOf(options);
  return { ...commonProperties(options), ...linearLaw(isotropicStiffness(bulk, shear, new Float64Array(36))) };
}

export function moduliOf({ young, poisson }: ElasticOptions): { bulk: number; shear: number } {
  check("young", young, young > 0, "positive");
  check("poisson", poisson, poisson > -1 && poisson < 0.5, "above -1 and below 0.5");
  return { bulk: young / (3 - 6 * poisson), shear: young / (2 + 2 * poisson) };
}

export function commonProperties({
  density,
  damping,
  expansion,
  referenceTemperature,
}: CommonOptions): Pick<Material, "density" | "damping" | "thermalStrain" | "referenceTemperature"> {
  for (const [name, value = 0] of Object.entries(damping ?? {}))
    check(`damping.${name}`, value, value >= 0, "zero or more");
  if (density !== undefined) check("density", density, density >= 0, "zero or more");
  check("referenceTemperature", referenceTemperature ?? 0, true, "a number");
  if (expansion === undefined) return { density, damping, referenceTemperature };
  check("expansion", expansion, true, "a number");
  return { density, damping, referenceTemperature, thermalStrain: [expansion, expansion, expansion, 0, 0, 0] };
}

/** C = bulk · 1 ⊗ 1 + 2 shear · dev */
export function isotropicStiffness(bulk: number, shear: number, out: Float64Array): Float64Array {
  out.fill(0);
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) out[6 * i + j] = bulk + shear * (i === j ? 4 / 3 : -2 / 3);
    out[7 * (i + 3)] = shear;
  }
  return out;
}

/** The law stress = stiffness · strain. */
export function linearLaw(stiffness: Float64Array): Material {
  return {
    linear: true,
    respond({ strain, stress, tangent }) {
      const xx = strain[0],
        yy = strain[1],
        zz = strain[2],
        xy = strain[3],
        yz = strain[4],
        xz = strain[5];
      for (let i = 0, k = 0; i < 6; i++, k += 6) {
        const normal = stiffness[k] * xx + stiffness[k + 1] * yy + stiffness[k + 2] * zz;
        stress[i] = normal + (stiffness[k + 3] * xy + stiffness[k + 4] * yz + stiffness[k + 5] * xz);
      }
      tangent.set(stiffness);
    },
  };
}
