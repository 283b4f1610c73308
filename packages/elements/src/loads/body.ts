import { type Selection, selectCells } from "@fe/mesh";
import {
  type BodyLoad,
  type Context,
  describeSelection,
  dot,
  InputError,
  type Part,
  type Term,
  unitVector,
  type Value,
  valueAt,
} from "@fe/model";
import { deadLoad } from "./dead-load.ts";

export interface Spin {
  /** In radians per unit time. */
  readonly speed: Value;
  readonly axis: readonly number[];
  /** A point of the axis. The origin by default. */
  readonly through?: readonly number[];
}

/** A force per unit volume of the selected cells. */
export function perVolume(context: Context, on: Selection, at: BodyLoad["at"]): Term {
  const cells = new Set(selectCells(context.mesh, on));
  const parts = context.parts.filter((part) => part.addBodyLoad && part.cells.some((cell) => cells.has(cell)));
  if (parts.length === 0) throw new InputError(`${describeSelection(on)} holds no cell of a part with a volume`);
  return onParts(context, parts, { per: "volume", cells, at });
}

/** An acceleration of everything with mass. */
export function perMass(context: Context, at: BodyLoad["at"]): Term {
  const parts = context.parts.filter((part) => part.hasMass);
  if (parts.length === 0) throw new InputError("nothing has mass: give a material a density");
  for (const part of context.parts) {
    if (part.addBodyLoad && !part.hasMass)
      context.warn(`the part on ${describeSelection(part.on)} has no density, and so no weight`);
  }
  return onParts(context, parts, { per: "mass", at });
}

/** speed² times the arm from the axis. */
export function centrifugal(context: Context, { speed, axis, through = [] }: Spin): BodyLoad["at"] {
  const direction = unitVector(axis, "the axis of spin");
  const [centreX = 0, centreY = 0, centreZ = 0] = through;
  const tilt = context.axisymmetric ? Math.hypot(direction[0], direction[2]) : direction[2] * (1 - direction[2] ** 2);
  if (context.dimension === 2 && (Math.abs(tilt) > 1e-9 || (context.axisymmetric && (centreX || centreZ)))) {
    throw new InputError(`the axis of spin must be ${context.axisymmetric ? "the y axis" : "in the plane or along z"}`);
  }
  return (place) => {
    const arm = [place.x - centreX, place.y - centreY, place.z - centreZ];
    const [along, square] = [dot(arm, direction), valueAt(speed, place) ** 2];
    return arm.map((length, i) => square * (length - along * direction[i]));
  };
}

function onParts(context: Context, parts: readonly Part[], load: Omit<BodyLoad, "time">): Term {
  return deadLoad(context, (time, forces) => {
    for (const part of parts) part.addBodyLoad?.({ ...load, time }, context.unknowns, forces);
  });
}
