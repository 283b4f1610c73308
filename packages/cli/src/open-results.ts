import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { readPvd, readVtu, writeVtu } from "@fe/mesh/io";
import { InputError } from "@fe/model";
import { locateErrors } from "@fe/model/internal";
import type { RunRecord } from "@fe/viewer";
import { onFiles, readerBeside, readFile } from "./files.ts";
import { openMesh } from "./open-mesh.ts";
import { decodeRecord, RECORD } from "./results/run-record.ts";

export interface Results {
  readonly run: RunRecord;
  vtuOf(step: number): Uint8Array;
}

/** Opens a folder of results, a `.pvd`, a `.vtu` or any mesh. Rejects with an InputError or a MeshError. */
export async function openResults(given: string): Promise<Results> {
  const path = onFiles(`cannot read ${given}`, () => (statSync(given).isDirectory() ? indexIn(given) : given));
  const title = basename(path);
  if (!/\.pvd$/i.test(path)) {
    const isGrid = /\.vtu$/i.test(path);
    const bytes = isGrid ? readFile(path) : writeVtu(await openMesh(path));
    // A fault is better told here than in the browser.
    if (isGrid) readVtu(bytes, path);
    return { run: { title, steps: [{ time: 0 }] }, vtuOf: () => bytes };
  }
  const [steps, beside] = [stepsIn(path), path.replace(/\.pvd$/i, RECORD)];
  const record = existsSync(beside) ? locateErrors(beside, () => decodeRecord(readFile(beside))) : undefined;
  return {
    run: { title, ...record, steps: steps.map(({ time }, step) => ({ ...record?.steps[step], time })) },
    vtuOf: (step) => readerBeside(path)(steps[step].file),
  };
}

/** Those that a `.pvd` lists, of which there is at least one. */
export function stepsIn(path: string): ReturnType<typeof readPvd> {
  const steps = readPvd(readFile(path), path);
  if (steps.length === 0) throw new InputError(`${path}: it lists no steps`);
  return steps;
}

function indexIn(folder: string): string {
  const indices = readdirSync(folder).filter((file) => /\.pvd$/i.test(file));
  if (indices.length === 1) return join(folder, indices[0]);
  throw new InputError(`${folder} holds ${indices.length > 0 ? `${indices.join(" and ")}: name one` : "no .pvd file"}`);
}
