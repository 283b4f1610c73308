import { InputError, type TermDefinition } from "@fe/model";
import { locateErrors } from "@fe/model/internal";
import { conduction, contactConduction, heatExchange, heatLoad, type ThermalMaterial } from "@fe/thermal";
import type { Entry, Study } from "../schema/study.ts";
import type { ValueReader } from "../values/expression.ts";
import { readValues } from "../values/read-values.ts";
import { entryOf } from "./materials.ts";

const SPACES = {
  solid: "solid",
  "plane-strain": "plane",
  "plane-stress": "plane",
  axisymmetric: "axisymmetric",
} as const;

type Continuum = Extract<Entry<"parts">, { formulation?: unknown }>;

function isContinuum(part: Entry<"parts">): part is Continuum {
  return part.element in SPACES;
}

/** Whether a part of a coupled study conducts heat. */
export function conducts(part: Entry<"parts">, study: Study): boolean {
  return isContinuum(part) && entryOf(study, part.material).conductivity !== undefined;
}

export function conductionOf(part: Entry<"parts">, study: Study, read: ValueReader): TermDefinition {
  if (!isContinuum(part))
    throw new InputError(`heat flows in solid, plane and axisymmetric parts, but not in a ${part.element}`);
  return conduction({
    on: part.on,
    material: locateErrors(`materials.${part.material}`, () => thermalMaterialOf(entryOf(study, part.material), read)),
    space: SPACES[part.element],
    thickness: "thickness" in part ? part.thickness : undefined,
    axes: part.axes && [part.axes[0].map(read), part.axes[1].map(read)],
  });
}

function thermalMaterialOf(entry: ReturnType<typeof entryOf>, read: ValueReader): ThermalMaterial {
  const { conductivity, heatCapacity, enthalpy, latentHeat } = entry;
  const curve = (name: string, written: string) => locateErrors(name, () => read.ofTemperature(written));
  const property = (name: string, written: number | string) =>
    typeof written === "number" ? written : (read.constant(written) ?? curve(name, written));
  if (conductivity === undefined) throw new InputError("conductivity is missing");
  return {
    conductivity: Array.isArray(conductivity)
      ? conductivity.map((one) => property("conductivity", one))
      : property("conductivity", conductivity),
    heatCapacity: heatCapacity === undefined ? undefined : property("heatCapacity", heatCapacity),
    enthalpy: enthalpy === undefined ? undefined : curve("enthalpy", enthalpy),
    latentHeat,
  };
}

export function heatLoadOf(entry: Entry<"loads">, read: ValueReader): TermDefinition {
  const { on, heatFlux, heatSource, convection, radiation, exchange } = entry;
  if (on === undefined) throw new InputError('it needs "on"');
  if (exchange && (heatFlux ?? heatSource ?? convection ?? radiation) !== undefined)
    throw new InputError("an exchange needs an entry of its own");
  if (exchange) return heatExchange({ on, ...readValues(exchange, ["coefficient"], read) });
  return heatLoad({
    ...readValues({ on, heatFlux, heatSource }, ["heatFlux", "heatSource"], read),
    convection: convection && readValues(convection, ["coefficient", "temperature"], read),
    radiation: radiation && readValues(radiation, ["emissivity", "temperature"], read),
  });
}

export function contactConductionOf(zone: Entry<"contact">, read: ValueReader): TermDefinition {
  const { slave, master, conductance = 0 } = zone;
  if (typeof master === "object" && "shape" in master) throw new InputError("a rigid shape has no temperature");
  return contactConduction({
    slave,
    master,
    conductance:
      typeof conductance === "number"
        ? conductance
        : (read.constant(conductance) ?? locateErrors("conductance", () => read.ofTouch(conductance))),
  });
}
