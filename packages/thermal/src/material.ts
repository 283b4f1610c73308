import { InputError, StepFailure } from "@fe/model";
import { requirePositive } from "@fe/model/internal";

/** A constant, or a function of the temperature. */
export type Property = number | ((temperature: number) => number);

/** How matter conducts and stores heat. Without a capacity or an enthalpy, it stores none. */
export interface ThermalMaterial {
  /** One, or one for each of the material's three axes. */
  readonly conductivity: Property | readonly Property[];
  /** For each unit of volume. */
  readonly heatCapacity?: Property;
  /** The heat in a unit of volume, in place of the capacity. It must rise with the temperature. */
  readonly enthalpy?: (temperature: number) => number;
  /** More heat for each unit of volume, which it takes up evenly between two temperatures. */
  readonly latentHeat?: { readonly heat: number; readonly from: number; readonly to: number };
}

/** A property with its slope. */
export interface Curve {
  readonly isConstant: boolean;
  at(temperature: number): number;
  slope(temperature: number): number;
}

/** Its values must be positive. At a temperature where they are not, it throws a StepFailure. */
export function curveOf(name: string, property: Property): Curve {
  if (typeof property === "number") {
    requirePositive(name, property);
    return { isConstant: true, at: () => property, slope: () => 0 };
  }
  return {
    isConstant: false,
    at(temperature) {
      const value = property(temperature);
      if (value > 0 && value < Infinity) return value;
      throw new StepFailure(`the ${name} is ${value} at the temperature ${Number(temperature.toPrecision(6))}`);
    },
    slope: (temperature) => slopeOf(property, temperature),
  };
}

export function slopeOf(curve: (temperature: number) => number, temperature: number): number {
  const step = 1e-7 * (1 + Math.abs(temperature));
  return (curve(temperature + step) - curve(temperature - step)) / (2 * step);
}

/** Along each of the material's axes. An isotropic one has the same curve three times. */
export function conductivitiesOf({ conductivity }: ThermalMaterial): readonly Curve[] {
  if (conductivity === undefined) throw new InputError("its material has no conductivity");
  if (typeof conductivity !== "object") return Array(3).fill(curveOf("conductivity", conductivity));
  if (conductivity.length !== 3)
    throw new InputError(`the conductivity has ${conductivity.length} values, but takes one or three`);
  return conductivity.map((property) => curveOf("conductivity", property));
}
