import { InputError, StepFailure } from "@fe/model";
import { requirePositive } from "@fe/model/internal";
import { type Curve, curveOf, slopeOf, type ThermalMaterial } from "./material.ts";

/** The heat in a unit of volume. */
export interface Enthalpy {
  readonly isLinear: boolean;
  /** What it takes to go from one temperature to another. */
  gain(from: number, to: number): number;
  capacity(temperature: number): number;
}

/** Nothing if the material stores no heat. Throws an InputError for options that do not go together. */
export function enthalpyOf({ heatCapacity, enthalpy, latentHeat }: ThermalMaterial): Enthalpy | undefined {
  if (enthalpy && heatCapacity !== undefined) throw new InputError("give a heatCapacity or an enthalpy, not both");
  const sensible =
    heatCapacity === undefined ? enthalpy && given(enthalpy) : integral(curveOf("heatCapacity", heatCapacity));
  if (!latentHeat) return sensible;
  if (!sensible) throw new InputError("latentHeat needs a heatCapacity");
  const { heat, from: low, to: high } = latentHeat;
  requirePositive("latentHeat.heat", heat);
  if (!(high - low > 0 && high - low < Infinity))
    throw new InputError(`latentHeat needs a range of temperatures, but goes from ${low} to ${high}`);
  const [rate, within] = [heat / (high - low), (temperature: number) => Math.min(high, Math.max(low, temperature))];
  return {
    isLinear: false,
    gain: (from, to) => sensible.gain(from, to) + rate * (within(to) - within(from)),
    capacity: (temperature) => sensible.capacity(temperature) + (within(temperature) === temperature ? rate : 0),
  };
}

function given(enthalpy: (temperature: number) => number): Enthalpy {
  return {
    isLinear: false,
    gain: (from, to) => enthalpy(to) - enthalpy(from),
    capacity(temperature) {
      const slope = slopeOf(enthalpy, temperature);
      if (slope > 0) return slope;
      throw new StepFailure(`the enthalpy does not rise at the temperature ${Number(temperature.toPrecision(6))}`);
    },
  };
}

const [TOLERANCE, MOST_HALVINGS] = [1e-11, 30];

/** By Simpson's rule, on halves of halves where the capacity has a kink. */
function integral({ isConstant, at }: Curve): Enthalpy {
  const over = (from: number, to: number, [first, middle, last]: number[], bound: number, depth: number): number => {
    const [centre, width] = [(from + to) / 2, to - from];
    const [left, right] = [at((from + centre) / 2), at((centre + to) / 2)];
    const coarse = (width * (first + 4 * middle + last)) / 6;
    const fine = (width * (first + 4 * left + 2 * middle + 4 * right + last)) / 12;
    if (Math.abs(fine - coarse) <= bound || depth === MOST_HALVINGS) return fine;
    return (
      over(from, centre, [first, left, middle], bound, depth + 1) +
      over(centre, to, [middle, right, last], bound, depth + 1)
    );
  };
  return {
    isLinear: isConstant,
    capacity: at,
    gain(from, to) {
      const middle = at((from + to) / 2);
      if (isConstant) return middle * (to - from);
      return over(from, to, [at(from), middle, at(to)], TOLERANCE * Math.abs(middle * (to - from)), 0);
    },
  };
}
