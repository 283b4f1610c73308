import { mkdirSync, writeFileSync } from "node:fs";
import { parse } from "node:path";
import type { Model, Snapshot } from "@fe/model";
import { vtuWriter } from "@fe/model/io";

/** Writes the last of some steps into `results/`, under the name of the script that is running. */
export function save(model: Model, { steps }: { readonly steps: readonly Snapshot[] }): void {
  const path = `results/${parse(process.argv[1]).name}.vtu`;
  mkdirSync("results", { recursive: true });
  writeFileSync(path, vtuWriter(model)(steps[steps.length - 1]));
  console.log(`Open ${path} with "fe view".`);
}
