import type { Mesh } from "@fe/mesh";
import { readMesh } from "@fe/mesh/io";
import { readerBeside, readFile } from "./files.ts";

/** With the files that it includes. Rejects with a MeshError or an InputError. */
export function openMesh(path: string): Promise<Mesh> {
  return readMesh(readFile(path), path, { readFile: readerBeside(path) });
}
