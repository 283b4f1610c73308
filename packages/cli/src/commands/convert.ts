import { existsSync } from "node:fs";
import { extname } from "node:path";
import { cellCount, type Mesh, nodeCount } from "@fe/mesh";
import { type Frame, readVtu } from "@fe/mesh/io";
import { InputError } from "@fe/model";
import { readerBeside, readFile, writeAtomically } from "../files.ts";
import { openMesh } from "../open-mesh.ts";
import { stepsIn } from "../open-results.ts";
import { onCommonMesh } from "../results/common-mesh.ts";
import { encoded, FORMATS } from "../results/formats.ts";
import { counted } from "../text.ts";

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
  if (/\.vtu$/i.test(path)) return onCommonMesh([{ time: 0, file: path, ...readVtu(readFile(path), path) }]);
  return onCommonMesh(stepsIn(path).map((step) => ({ ...step, ...readVtu(readerBeside(path)(step.file), step.file) })));
}
