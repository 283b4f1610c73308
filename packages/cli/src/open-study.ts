import { setFlagsFromString } from "node:v8";
import { type LoadedStudy, loadStudy, parseStudy, type Study } from "@fe/study";
import { readerBeside, readFile } from "./files.ts";

export interface StudyFlags {
  /** The values of parameters, by name. */
  readonly set?: Readonly<Record<string, string>>;
}

const LARGE = 10_000;

/** Reads a study and its mesh, sets the engine up for its size, and prints its notes. */
export async function openStudy(path: string, { set }: StudyFlags): Promise<{ study: Study; loaded: LoadedStudy }> {
  // Node 20 keeps fused multiply-add behind this flag. Later versions have it on, and no longer know the flag.
  if (process.versions.node.startsWith("20.")) setFlagsFromString("--experimental-wasm-relaxed-simd");
  const study = await parseStudy(readFile(path), path, { set });
  const loaded = await loadStudy(study, { readFile: readerBeside(path) });
  if (loaded.model.unknowns.count > LARGE) {
    // Compiling the kernels well at once takes a tenth of a second, which a large model more than wins back.
    setFlagsFromString("--no-liftoff");
    // The optimiser shares the cores with the solver's threads. With less inlining it takes a third less, for as fast code.
    setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");
  }
  for (const note of loaded.notes) console.error(note);
  return { study, loaded };
}
