import { openVtk } from "./read-vtu.ts";
import { childrenOf } from "./xml.ts";

/** The steps of a ParaView collection (`.pvd`). Each `file` is relative to it. */
export function readPvd(bytes: Uint8Array, fileName: string): { time: number; file: string }[] {
  const { scanner, content } = openVtk(bytes, fileName, "Collection");
  return childrenOf(content, "DataSet").map(({ attributes, start }, step) => {
    const [time, file] = [Number(attributes.get("timestep") ?? step), attributes.get("file")];
    if (!(file && Number.isFinite(time)))
      throw scanner.error("a DataSet needs a file, and a number as its timestep.", start);
    return { time, file };
  });
}
