import { block, box, join, line, type Mesh, mapNodes, orient, rectangle, ring, toQuadratic } from "@fe/mesh";
import { readMesh } from "@fe/mesh/io";
import { InputError, valueAt } from "@fe/model";
import { locateErrors } from "@fe/model/internal";
import type { Entry, Study } from "../schema/study.ts";
import type { ValueReader } from "../values/expression.ts";

/** Gives the bytes of a file that a study names, by the path as it is written there. */
export type FileReader = (path: string) => Uint8Array | Promise<Uint8Array>;

export async function meshOf(study: Study, read: ValueReader, readFile: FileReader | undefined): Promise<Mesh> {
  const given = await givenMesh(study.mesh, "mesh", read, readFile);
  return (study.orient ?? []).reduce(
    (mesh, entry, i) => locateErrors(`orient[${i}]`, () => orient(mesh, entry)),
    study.quadratic ? toQuadratic(given) : given,
  );
}

/** Errors begin with the `path` of its entry. */
export async function givenMesh(
  mesh: Study["mesh"],
  path: string,
  read: ValueReader,
  readFile: FileReader | undefined,
): Promise<Mesh> {
  if (typeof mesh !== "string")
    return join(mesh.map((piece, i) => locateErrors(`${path}[${i}]`, () => generate(piece, read))));
  try {
    if (!readFile) throw new InputError(`there is no readFile to read ${mesh} with`);
    return await readMesh(await readFile(mesh), mesh, {
      readFile: (file) => readFile(/^(\/|[a-z]:)/i.test(file) ? file : mesh.replace(/[^/\\]*$/, "") + file),
    });
  } catch (error) {
    return locateErrors(path, () => {
      throw error;
    });
  }
}

function generate({ map, ...piece }: Entry<"mesh">, read: ValueReader): Mesh {
  const mesh = shapeOf(piece);
  const targets = map?.map(read);
  return targets ? mapNodes(mesh, ([x, y, z]) => targets.map((target) => valueAt(target, { x, y, z, t: 0 }))) : mesh;
}

function shapeOf(piece: Entry<"mesh">): Mesh {
  const optionsOf = <Piece extends { shape: string }>({ shape: _, ...options }: Piece) => options;
  if (piece.shape === "ring") return ring(optionsOf(piece));
  if (piece.shape === "block") return block(optionsOf(piece));
  return { line, rectangle, box }[piece.shape](optionsOf(piece));
}
