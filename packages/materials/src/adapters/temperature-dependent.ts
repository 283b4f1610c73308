import { check, MaterialError } from "../error.ts";
import type { Material } from "../material.ts";

export interface TemperatureDependentOptions {
  /** At which there is no thermal strain. */
  readonly referenceTemperature: number;
  /** From which the expansions were measured. The reference temperature by default. */
  readonly expansionFrom?: number;
}

/**
 * A law whose constants follow the temperature. `lawAt` gives the same kind of law for each, and its expansion is the
 * mean one between `expansionFrom` and that temperature. Density and damping are those at the reference temperature.
 */
export function temperatureDependent(
  lawAt: (temperature: number) => Material,
  { referenceTemperature, expansionFrom = referenceTemperature }: TemperatureDependentOptions,
): Material {
  for (const [name, value] of Object.entries({ referenceTemperature, expansionFrom }))
    check(name, value, true, "a number");
  const checked = (temperature: number) => {
    try {
      return lawAt(temperature);
    } catch (error) {
      if (!(error instanceof MaterialError)) throw error;
      throw new MaterialError(`at the temperature ${Number(temperature.toPrecision(6))}, ${error.message}`);
    }
  };
  const reference = checked(referenceTemperature);
  const { thermalStrain: start } = reference;
  const given = new Float64Array(6);
  let last = { temperature: referenceTemperature, law: reference };
  return {
    ...reference,
    linear: false,
    referenceTemperature,
    dependsOnTemperature: true,
    respond(point) {
      const { strain, temperatureRise } = point;
      const temperature = referenceTemperature + temperatureRise;
      if (temperature !== last.temperature) last = { temperature, law: checked(temperature) };
      const { law } = last;
      given.set(strain);
      // Of α(T) (T − T₀) − α(Tᵣ) (Tᵣ − T₀), the share α(Tᵣ) (T − Tᵣ) has already been taken off.
      for (let i = 0; start && law.thermalStrain && i < 6; i++)
        strain[i] -= (law.thermalStrain[i] - start[i]) * (temperature - expansionFrom);
      law.respond(point);
      strain.set(given);
    },
  };
}
