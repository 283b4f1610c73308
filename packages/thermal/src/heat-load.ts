import type { Selection } from "@fe/mesh";
import { InputError, type Place, type TermDefinition, type Value, valueAt } from "@fe/model";
import { combineLoads, requireChoice, requirePositive } from "@fe/model/internal";
import { sourceTerm } from "./heat-source.ts";
import { type Inflow, inflowTerm } from "./inflow.ts";

export interface HeatLoadOptions {
  /** Its faces take all but the source, which its volumes take. In two dimensions those are edges and faces. */
  readonly on: Selection;
  /** For each unit of area, positive inwards. */
  readonly heatFlux?: Value;
  /** For each unit of volume. */
  readonly heatSource?: Value;
  /** The flux coefficient · (temperature − T) comes in from a fluid. */
  readonly convection?: { readonly coefficient: Value; readonly temperature: Value };
  /** The flux emissivity · stefanBoltzmann · (temperature⁴ − T⁴) comes in from far surroundings. */
  readonly radiation?: Radiation;
}

interface Radiation {
  readonly emissivity: Value;
  readonly temperature: Value;
  /** In the model's units: 5.670374e-8 for W, m and K. */
  readonly stefanBoltzmann: number;
  /** On the model's scale: 0 for kelvins, and −273.15 for degrees Celsius. */
  readonly absoluteZero: number;
}

/** One or more thermal loads on a selection. Functions of place are evaluated at integration points. */
export function heatLoad({ on, ...kinds }: HeatLoadOptions): TermDefinition {
  const { heatFlux, heatSource, convection, radiation } = kinds;
  return {
    name: "heat load",
    declare() {
      const given = Object.entries(kinds).filter(([, value]) => value !== undefined);
      for (const [kind] of given) requireChoice("a load", kind, ["heatFlux", "heatSource", "convection", "radiation"]);
      if (given.length === 0) throw new InputError("it gives no load");
      if (on === undefined) throw new InputError(`${given[0][0]} needs "on"`);
      const surface = [
        heatFlux !== undefined && steady(heatFlux),
        convection && convecting(convection),
        radiation && radiating(radiation),
      ];
      return (context) =>
        combineLoads([
          ...surface.flatMap((inflow) => (inflow ? inflowTerm(context, on, inflow) : [])),
          ...(heatSource === undefined ? [] : [sourceTerm(context, on, heatSource)]),
        ]);
    },
  };
}

function steady(value: Value): Inflow {
  return { rate: (place, _, loadFactor) => loadFactor * valueAt(value, place) };
}

function convecting({ coefficient, temperature }: NonNullable<HeatLoadOptions["convection"]>): Inflow {
  const resistance = (place: Place) => requirePositive("the coefficient", valueAt(coefficient, place), true);
  return {
    rate: (place, own, loadFactor) => resistance(place) * (loadFactor * valueAt(temperature, place) - own),
    resistance,
  };
}

/** A body at absolute zero has no slope to start from. The first iteration takes that of this absolute temperature. */
const WARM = 300;

function radiating({ emissivity, temperature, stefanBoltzmann, absoluteZero }: Radiation): Inflow {
  if (stefanBoltzmann === undefined || !Number.isFinite(absoluteZero))
    throw new InputError("radiation needs stefanBoltzmann and absoluteZero, in the model's units");
  requirePositive("stefanBoltzmann", stefanBoltzmann);
  const factor = (place: Place) => {
    const share = valueAt(emissivity, place);
    if (!(share >= 0 && share <= 1)) throw new InputError(`the emissivity is ${share}, but must be from 0 to 1`);
    return share * stefanBoltzmann;
  };
  // Odd, so that an iteration which goes below absolute zero is led back.
  const power = (value: number) => (value - absoluteZero) * Math.abs(value - absoluteZero) ** 3;
  return {
    isNonlinear: true,
    rate(place, own, loadFactor) {
      const outside = valueAt(temperature, place);
      if (outside < absoluteZero) throw new InputError(`the temperature ${outside} is below absolute zero`);
      return factor(place) * (power(loadFactor * outside) - power(own));
    },
    resistance: (place, own) =>
      4 * factor(place) * (Math.abs(own - absoluteZero) || Math.max(WARM, valueAt(temperature, place) - own)) ** 3,
  };
}
