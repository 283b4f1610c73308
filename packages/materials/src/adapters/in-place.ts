import type { Material } from "../material.ts";
import { StrainMap } from "../tensor/strain-map.ts";

/**
 * A law as an element needs it: for the total strain, in global axes. The thermal strain is taken off and, if the law
 * is `turned`, the point's axes are honoured. The state stays in the material's axes.
 */
export function inPlace(law: Material, turned: boolean): Material {
  const { thermalStrain } = law;
  if (!thermalStrain && !turned) return law;
  const total = new Float64Array(6);
  const rotation = new StrainMap();
  return {
    ...law,
    respond(point) {
      const { strain, stress, tangent } = point;
      for (let i = 0; i < 6; i++) total[i] = strain[i];
      if (turned) rotation.rotation(point.axes).strain(total, strain);
      if (thermalStrain) for (let i = 0; i < 6; i++) strain[i] -= point.temperatureRise * thermalStrain[i];
      law.respond(point);
      for (let i = 0; i < 6; i++) strain[i] = total[i];
      if (!turned) return;
      rotation.stressBack(stress, stress);
      rotation.tangentBack(tangent, tangent);
    },
  };
}
