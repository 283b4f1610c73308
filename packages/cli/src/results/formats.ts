import type { Mesh } from "@fe/mesh";
import { type Frame, writeGmsh, writeMed, writeVtu } from "@fe/mesh/io";
import { InputError, type Model } from "@fe/model";
import { locateErrors, splitFields } from "@fe/model/internal";
import { vtuWriter } from "@fe/model/io";
import type { Step } from "@fe/nonlinear";

export const FORMATS = ["vtu", "med", "msh"] as const;
export type Format = (typeof FORMATS)[number];

/** The bytes of a mesh with some frames. A VTU file holds only one. */
export function encoded(format: Format, mesh: Mesh, frames: readonly Frame[]): Uint8Array {
  if (format === "vtu" && frames.length > 1) throw new InputError("a .vtu file holds one step: write .med or .msh");
  const { time: _, ...fields } = frames[0] ?? {};
  return locateErrors(format, () =>
    format === "vtu" ? writeVtu(mesh, fields) : (format === "med" ? writeMed : writeGmsh)(mesh, frames),
  );
}

/** Returns what gives the bytes of a step of a model in a format. */
export function stepEncoder(model: Model): (format: Format, step: Step) => Uint8Array {
  const vtuOf = vtuWriter(model);
  return (format, step) =>
    format === "vtu" ? vtuOf(step) : encoded(format, step.mesh, [{ time: step.time, ...splitFields(step) }]);
}
