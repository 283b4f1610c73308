import { nodeCount } from "../access.ts";
import { MeshError } from "../error.ts";
import type { Mesh } from "../mesh.ts";
import { withoutRepeatedCells } from "../repeated-cells.ts";
import { readGmsh } from "./gmsh/read-gmsh.ts";
import type { IncludeReader } from "./inp/deck.ts";
import { readInp } from "./inp/read-inp.ts";
import { requireReadable } from "./limits.ts";
import { readMed } from "./med/read-med.ts";
import { readMail } from "./read-mail.ts";
import { readVtu } from "./vtk/read-vtu.ts";

export interface ReadOptions {
  /** For the files that an `.inp` includes. */
  readonly readFile?: IncludeReader;
}

type Reader = (bytes: Uint8Array, fileName: string, readFile?: IncludeReader) => Mesh | Promise<Mesh>;

const READERS: readonly (readonly [RegExp, Reader])[] = [
  [/\.msh[124]?$/i, readGmsh],
  [/\.[mr]?med$/i, readMed],
  [/\.mail$/i, readMail],
  [/\.inp$/i, readInp],
  [/\.vtu$/i, (bytes, fileName) => readVtu(bytes, fileName).mesh],
];

/**
 * Reads a mesh of Gmsh, MED, Code_Aster, Abaqus, CalculiX or VTK. `fileName` chooses the format, in any letter case,
 * and is quoted in every `MeshError`. Coincident and unused nodes stay, and so do cells in mirror order.
 */
export async function readMesh(bytes: Uint8Array, fileName: string, { readFile }: ReadOptions = {}): Promise<Mesh> {
  const [, read] = READERS.find(([extension]) => extension.test(fileName)) ?? [];
  if (!read)
    throw new MeshError(`${fileName}: the extension names no mesh format. Use .msh, .med, .mail, .inp or .vtu.`);
  if (bytes.length === 0) throw new MeshError(`${fileName}: the file is empty.`);
  requireReadable(bytes.length, fileName);
  const mesh = await read(bytes, fileName, readFile);
  if (nodeCount(mesh) === 0) throw new MeshError(`${fileName}: the file defines no nodes.`);
  return withoutRepeatedCells(mesh);
}
