import { check, MaterialError } from "../error.ts";
import type { Material, Rayleigh } from "../material.ts";
import { commonProperties, linearLaw } from "./elastic.ts";

/** In the material's axes. A stress along X alone gives the strain −poissonXY · εX along Y. */
export interface OrthotropicOptions {
  readonly youngX: number;
  readonly youngY: number;
  readonly youngZ: number;
  readonly poissonXY: number;
  readonly poissonXZ: number;
  readonly poissonYZ: number;
  readonly shearXY: number;
  readonly shearXZ: number;
  readonly shearYZ: number;
  /** Mass per unit volume. */
  readonly density?: number;
  readonly damping?: Rayleigh;
  /** Strain per degree along X, Y and Z. */
  readonly expansion?: readonly [number, number, number];
  /** At which there is no thermal strain. A coupled solution needs it. */
  readonly referenceTemperature?: number;
}

/** X is the axis of symmetry, such as that of the fibres. */
export type TransverselyIsotropicOptions = Omit<
  OrthotropicOptions,
  "youngZ" | "poissonXZ" | "shearXZ" | "shearYZ" | "expansion"
> & {
  /** Strain per degree along X, and across it. */
  readonly expansion?: readonly [number, number];
};

/** Linear elasticity with three planes of symmetry. Throws a MaterialError for constants that store no energy. */
export function orthotropic(options: OrthotropicOptions): Material {
  const { youngX, youngY, youngZ, poissonXY, poissonXZ, poissonYZ, density, damping, expansion } = options;
  for (const name of ["youngX", "youngY", "youngZ", "shearXY", "shearYZ", "shearXZ"] as const) {
    check(name, options[name], options[name] > 0, "positive");
  }
  // The compliance of the normal stresses, by its diagonal and by the entry opposite each index.
  const direct = [1 / youngX, 1 / youngY, 1 / youngZ];
  const coupling = [-poissonYZ / youngY, -poissonXZ / youngX, -poissonXY / youngX];
  const cofactor = (i: number, j: number) => {
    const [next, last] = [(i + 1) % 3, (i + 2) % 3];
    if (i === j) return direct[next] * direct[last] - coupling[i] ** 2;
    return coupling[i] * coupling[j] - direct[3 - i - j] * coupling[3 - i - j];
  };
  const determinant = direct[0] * cofactor(0, 0) + coupling[2] * cofactor(0, 1) + coupling[1] * cofactor(0, 2);
  if (!(cofactor(0, 0) > 0 && determinant > 0)) {
    throw new MaterialError(
      "the poisson ratios are too large for the young moduli: some strain would give energy back",
    );
  }
  const stiffness = new Float64Array(36);
  for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) stiffness[6 * i + j] = cofactor(i, j) / determinant;
  [stiffness[21], stiffness[28], stiffness[35]] = [options.shearXY, options.shearYZ, options.shearXZ];
  if (expansion !== undefined && expansion.length !== 3)
    throw new MaterialError("expansion takes three numbers: along X, Y and Z");
  for (const strain of expansion ?? []) check("expansion", strain, true, "a number");
  return {
    ...commonProperties({ density, damping, referenceTemperature: options.referenceTemperature }),
    thermalStrain: expansion && [...expansion, 0, 0, 0],
    ...linearLaw(stiffness),
  };
}

/** Linear elasticity that is isotropic in the material's Y-Z plane. */
export function transverselyIsotropic({ expansion, ...options }: TransverselyIsotropicOptions): Material {
  const { youngY, poissonXY, poissonYZ, shearXY } = options;
  check("poissonYZ", poissonYZ, Math.abs(poissonYZ) < 1, "between -1 and 1");
  if (expansion !== undefined && expansion.length !== 2)
    throw new MaterialError("expansion takes two numbers: along X, and across it");
  return orthotropic({
    ...options,
    youngZ: youngY,
    poissonXZ: poissonXY,
    shearXZ: shearXY,
    shearYZ: youngY / (2 + 2 * poissonYZ),
    expansion: expansion && [expansion[0], expansion[1], expansion[1]],
  });
}
