import { setFlagsFromString } from "node:v8";
import { type LoadedStudy, loadStudy, parseStudy, type Study } from "@fe/study";
import { readerBeside, readFile } from "./files.ts";

export interface StudyFlags {
  /** The values of parameters, by name. */
  readonly set?: Readonly<Record<string, string>>;
}

const LARGE = 10_000;

/** Later versions no longer know them all. */
const FOR_NODE_20 = [
  // Fused multiply-add.
  "--experimental-wasm-relaxed-simd",
  // Many loops run once over a whole mesh or matrix. They should wait for the optimiser early, rather than crawl on
  // meanwhile.
  "--no-concurrent-osr",
  "--interrupt-budget=40000",
];

/** Reads a study and its mesh, sets the engine up for its size, and prints its notes. */
export async function openStudy(path: string, { set }: StudyFlags): Promise<{ study: Study; loaded: LoadedStudy }> {
  if (process.versions.node.startsWith("20.")) for (const flag of FOR_NODE_20) setFlagsFromString(flag);
  const study = await parseStudy(readFile(path), path, { set });
  const loaded = await loadStudy(study, { readFile: readerBeside(path) });
  if (loaded.model.unknowns.count > LARGE) {
    // Compiling the kernels well at once takes a tenth of a second, which a large model more than wins back.
    setFlagsFromString("--no-liftoff");
    // The optimiser shares the cores with the solver's threads. With less inlining it takes a third less, for as fast
    // code.
    setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");
  }
  for (const note of loaded.notes) console.error(note);
  return { study, loaded };
}
