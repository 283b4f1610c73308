import { type Material, materialPoint } from "@fe/materials";
import { inPlace, inPlaneStress } from "@fe/materials/internal";
import { invert } from "../invert.ts";

const ACROSS = [2, 4, 5];

/** The moduli of a material at rest under one stress at a time: Young's along x, y and z, then those in shear. */
export function moduliOf(material: Material): number[] {
  const point = materialPoint(material);
  material.respond(point);
  invert(point.tangent, 6);
  return [0, 1, 2, 3, 4, 5].map((k) => 1 / point.tangent[7 * k]);
}

/** A law in plane stress, beside which the thickness stretches and shears elastically, each by its own modulus. */
export function solidShellLaw(material: Material): Material {
  const [law, moduli] = [inPlaneStress(inPlace(material, false)), moduliOf(material)];
  const given = new Float64Array(6);
  return {
    ...law,
    respond(point) {
      const { strain, stress, tangent } = point;
      given.set(strain);
      for (const k of ACROSS) strain[k] = 0;
      law.respond(point);
      strain.set(given);
      for (const k of ACROSS) {
        for (let l = 0; l < 6; l++) tangent[6 * k + l] = tangent[6 * l + k] = 0;
        tangent[7 * k] = moduli[k];
        stress[k] = moduli[k] * (given[k] - point.temperatureRise * (material.thermalStrain?.[k] ?? 0));
      }
    },
  };
}

/** The determinant of a tangent's part in the plane. It shrinks as the material's slope does when it yields. */
export function planeDeterminant(c: Float64Array): number {
  return (
    c[0] * (c[7] * c[21] - c[9] * c[19]) - c[1] * (c[6] * c[21] - c[9] * c[18]) + c[3] * (c[6] * c[19] - c[7] * c[18])
  );
}
