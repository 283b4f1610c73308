import { dirname, isAbsolute, join, parse } from "node:path";
import { setFlagsFromString } from "node:v8";
import { InputError } from "@fe/model";
import type { Step } from "@fe/nonlinear";
import { loadStudy, parseStudy } from "@fe/study";
import { readFile } from "./files.ts";
import { progress } from "./progress.ts";
import { ResultFiles } from "./result-files.ts";
import { type SolverFlags, solverOf } from "./solver.ts";
import { summary } from "./summary.ts";

interface SolveFlags extends SolverFlags {
  readonly json?: boolean;
  readonly out?: string;
  readonly fields: boolean;
}

const LARGE = 10_000;

/** The user has stopped the run. */
export class Interruption extends Error {}

/** `fe solve` */
export async function solve(path: string, { json, out, fields, ...flags }: SolveFlags): Promise<void> {
  // Node 20 keeps fused multiply-add behind this flag. Later versions have it on, and no longer know the flag.
  if (process.versions.node.startsWith("20.")) setFlagsFromString("--experimental-wasm-relaxed-simd");
  const solver = await solverOf(flags);
  const study = await parseStudy(readFile(path), path);
  const beside = (file: string) => (isAbsolute(file) ? file : join(dirname(path), file));
  const loaded = await loadStudy(study, { readFile: (file) => readFile(beside(file)) });

  if (loaded.model.unknowns.count > LARGE) {
    // Compiling the kernels well at once takes a tenth of a second, which a large model more than wins back.
    setFlagsFromString("--no-liftoff");
    // The optimiser shares the cores with the solver's threads. With less inlining it takes a third less, for as fast code.
    setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");
  }
  for (const note of loaded.notes) console.error(note);

  const { name } = parse(path);
  const files = fields ? new ResultFiles(out ?? beside(`${name}.results`), name, loaded.model) : undefined;
  const report = progress(loaded.times);
  if (out !== undefined && !fields) report.onWarning("--out has no effect with --no-fields");
  const onStep = (step: Step) => {
    report.onStep(step);
    files?.add(step);
  };
  const stop = new AbortController();
  const interrupt = () => stop.abort(new Interruption("interrupted"));
  process.once("SIGINT", interrupt);

  try {
    const result = await loaded.solve({ ...report, onStep, signal: stop.signal, solver, threads: flags.threads });
    report.clear();
    const written = files?.publish();
    console.log(
      json ? JSON.stringify({ probes: result.probes, stats: result.stats }) : summary(result, study.title, written),
    );
  } catch (error) {
    report.clear();
    const written = error instanceof InputError ? undefined : files?.publish();
    if (written) console.error(`The steps that converged are in ${written}.`);
    throw error;
  } finally {
    process.off("SIGINT", interrupt);
    files?.close();
  }
}
