import { nodeCount } from "../access.ts";
import { MeshError } from "../error.ts";
import type { Mesh } from "../mesh.ts";
import { withoutRepeatedCells } from "../repeated-cells.ts";
import { readGmsh } from "./gmsh/read-gmsh.ts";
import { readMed } from "./med/read-med.ts";
import { readMail } from "./read-mail.ts";

/**
 * Reads a Gmsh (`.msh`), MED (`.med`) or Code_Aster (`.mail`) mesh. `fileName` chooses the format, in any letter case,
 * and is quoted in every `MeshError`. Coincident and unused nodes stay, and so do cells in mirror order.
 */
export async function readMesh(bytes: Uint8Array, fileName: string): Promise<Mesh> {
  const read = readerFor(fileName);
  if (bytes.length === 0) throw new MeshError(`${fileName}: the file is empty.`);
  const mesh = await read(bytes, fileName);
  if (nodeCount(mesh) === 0) throw new MeshError(`${fileName}: the file defines no nodes.`);
  return withoutRepeatedCells(mesh);
}

function readerFor(fileName: string): (bytes: Uint8Array, fileName: string) => Mesh | Promise<Mesh> {
  if (/\.msh[124]?$/i.test(fileName)) return readGmsh;
  if (/\.[mr]?med$/i.test(fileName)) return readMed;
  if (/\.mail$/i.test(fileName)) return readMail;
  const cause = /\.inp$/i.test(fileName)
    ? "Abaqus and CalculiX .inp meshes are not supported"
    : "the extension names no mesh format";
  throw new MeshError(`${fileName}: ${cause}. Use Gmsh (.msh), MED (.med) or Code_Aster (.mail).`);
}
