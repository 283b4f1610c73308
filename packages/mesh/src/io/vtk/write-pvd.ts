import { MeshError } from "../../error.ts";
import { attribute, vtkDocument } from "./document.ts";

/**
 * A ParaView collection (`.pvd`) of one file for each time. A `file` is relative to the collection, with forward
 * slashes. A time that is not finite is a `MeshError`.
 */
export function writePvd(steps: readonly { readonly time: number; readonly file: string }[]): Uint8Array {
  const entries = steps.map(({ time, file }) => {
    if (!Number.isFinite(time)) throw new MeshError(`writePvd: the time of "${file}" is ${time}.`);
    return `<DataSet${attribute("timestep", time)} part="0"${attribute("file", file)}/>\n`;
  });
  return vtkDocument("Collection", entries);
}
