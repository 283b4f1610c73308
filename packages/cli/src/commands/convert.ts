import { existsSync } from "node:fs";
import { extname } from "node:path";
import { cellCount, type Mesh, nodeCount } from "@fe/mesh";
import { type Frame, readPvd, readVtu } from "@fe/mesh/io";
import { InputError } from "@fe/model";
import { readerBeside, readFile, writeAtomically } from "../files.ts";
import { openMesh } from "../open-mesh.ts";
import { encoded, FORMATS } from "../results/formats.ts";
import { counted } from "../summary.ts";

/** `fe convert` */
export async function convert(input: string, output: string, { force }: { readonly force?: boolean }): Promise<void> {
  const format = FORMATS.find((one) => extname(output).toLowerCase() === `.${one}`);
  if (!format) throw new InputError(`${output}: fe writes ${FORMATS.map((one) => `.${one}`).join(", ")}`);
  if (existsSync(output) && !force) throw new InputError(`${output} exists: give another name, or --force`);
  const { mesh, frames } = await contentOf(input);
  writeAtomically(output, encoded(format, mesh, frames));
  const steps = frames.length > 1 ? `, in ${counted(frames.length, "step")}` : "";
  console.log(
    `Wrote ${counted(nodeCount(mesh), "node")} and ${counted(cellCount(mesh), "cell")}${steps} to ${output}.`,
  );
}

/** Only VTK's files bring their fields along. */
async function contentOf(path: string): Promise<{ mesh: Mesh; frames: Frame[] }> {
  if (!/\.(vtu|pvd)$/i.test(path)) return { mesh: await openMesh(path), frames: [] };
  const grids = /\.pvd$/i.test(path)
    ? readPvd(readFile(path), path).map(({ time, file }) => ({ time, ...readVtu(readerBeside(path)(file), file) }))
    : [{ time: 0, ...readVtu(readFile(path), path) }];
  if (grids.length === 0) throw new InputError(`${path}: it lists no steps`);
  const { mesh } = grids[grids.length - 1];
  if (grids.some((grid) => nodeCount(grid.mesh) !== nodeCount(mesh)))
    throw new InputError(`${path}: its steps lie on different meshes`);
  const isAlike = (other: Mesh) =>
    other.cellNodes.length === mesh.cellNodes.length && other.cellNodes.every((node, k) => node === mesh.cellNodes[k]);
  if (!grids.every((grid) => isAlike(grid.mesh))) throw new InputError(`${path}: its steps have different cells`);
  return { mesh, frames: grids.map(({ time, nodeFields, cellFields }) => ({ time, nodeFields, cellFields })) };
}
