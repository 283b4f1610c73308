import { type Selection, selectCells } from "@fe/mesh";
import {
  type BodyLoad,
  type Context,
  displacement,
  InputError,
  type Part,
  type Plan,
  type Space,
  type Supply,
  type Term,
  type Value,
  valueAt,
} from "@fe/model";
import { describeSelection, dot, unitVector } from "@fe/model/internal";
import { deadLoad } from "./dead-load.ts";

/** A steady turning of the whole model, which loads all mass with its centrifugal force. */
export interface Spin {
  /** In radians per unit time. */
  readonly speed: Value;
  readonly axis: readonly number[];
  /** A point of the axis. The origin by default. */
  readonly through?: readonly number[];
}

/** A force per unit volume of the selected cells. */
export function perVolume(plan: Plan, on: Selection, at: BodyLoad["at"]): (context: Context) => Term {
  const cells = new Set(selectCells(plan.mesh, on));
  return onParts(plan, { per: "volume", cells, at }, (context) => {
    const parts = context.parts.filter((part) => part.addBodyLoad && part.cells.some((cell) => cells.has(cell)));
    if (parts.length === 0) throw new InputError(`${describeSelection(on)} holds no cell of a part with a volume`);
    return parts;
  });
}

/** A force or a moment per unit length of cells that are beams, bars or cables. */
export function perLength(plan: Plan, load: Omit<BodyLoad, "per">): (context: Context) => Term {
  return onParts(plan, { ...load, per: "length" }, ({ parts }) => parts.filter(({ line }) => line));
}

/** An acceleration of everything with mass. */
export function perMass(plan: Plan, at: BodyLoad["at"]): (context: Context) => Term {
  return onParts(plan, { per: "mass", at }, (context) => {
    const parts = context.parts.filter((part) => part.hasMass);
    if (parts.length === 0) throw new InputError("nothing has mass: give a material a density");
    for (const part of context.parts) {
      if (part.addBodyLoad && !part.hasMass)
        context.warn(`the part on ${describeSelection(part.on)} has no density, and so no weight`);
    }
    return parts;
  });
}

/** speed² times the arm from the axis. */
export function centrifugal(space: Space, { speed, axis, through = [] }: Spin): BodyLoad["at"] {
  const direction = unitVector(axis, "the axis of spin");
  const [centreX = 0, centreY = 0, centreZ = 0] = through;
  const tilt = space.axisymmetric ? Math.hypot(direction[0], direction[2]) : direction[2] * (1 - direction[2] ** 2);
  if (space.dimension === 2 && (Math.abs(tilt) > 1e-9 || (space.axisymmetric && (centreX || centreZ)))) {
    throw new InputError(`the axis of spin must be ${space.axisymmetric ? "the y axis" : "in the plane or along z"}`);
  }
  return (place) => {
    const arm = [place.x - centreX, place.y - centreY, place.z - centreZ];
    const [along, square] = [dot(arm, direction), valueAt(speed, place) ** 2];
    return arm.map((length, i) => square * (length - along * direction[i]));
  };
}

function onParts(plan: Plan, load: BodyLoad, partsIn: (context: Context) => readonly Part[]) {
  plan.addBodyLoad(load);
  return (context: Context): Term => {
    const parts = partsIn(context);
    const term = deadLoad(context, (time, forces) => {
      for (const part of parts) part.addBodyLoad?.(load, time, context.unknowns, forces);
    });
    const supplyOf = ({ cells, density = 0 }: Part): Supply => ({
      field: displacement,
      cells: cells.filter((cell) => load.cells?.has(cell) ?? true),
      at: (place, { loadFactor }) =>
        Array.from(load.at(place), (part) => loadFactor * (load.per === "mass" ? density : 1) * part),
    });
    return { ...term, supplies: parts.filter(({ solid }) => solid).map(supplyOf) };
  };
}
