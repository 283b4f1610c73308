import { OutOfMemoryError } from "@fe/linalg";
import { MeshError } from "@fe/mesh";
import { InputError, SolveError } from "@fe/model";
import { studySchema } from "@fe/study";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { version } from "../package.json";
import { check } from "./commands/check.ts";
import { convert } from "./commands/convert.ts";
import { info } from "./commands/info.ts";
import { init } from "./commands/init.ts";
import { Interruption, solve } from "./commands/solve.ts";
import { view } from "./commands/view.ts";
import { FORMATS, type Format } from "./results/formats.ts";

const EXIT_STATUS = `
Exit status:
    0  solved
    2  the input is wrong, or asks for something that is not supported
    3  no solution was found
  130  interrupted`;

/** Runs the `fe` command with these arguments, and returns its exit status. */
export async function main(args: readonly string[]): Promise<number> {
  const program = new Command("fe").description("Finite-element contact analysis").version(version).exitOverride();
  program.addHelpText("afterAll", EXIT_STATUS);
  const onStudy = (name: string, description: string) =>
    program
      .command(name)
      .description(description)
      .argument("<study>", "a JSON or YAML study file")
      .option("--set <name=value>", "change one of the study's parameters; may be repeated", setting)
      .option("--threads <n>", "the most threads to use (default: the processors, up to 8)", positiveInteger)
      .option("--direct", "always factor, where multigrid would be chosen");
  onStudy("solve", "solve a study, print its probes and write its fields")
    .option("--json", "print the probes and statistics as one JSON object")
    .option("--out <dir>", "the folder for result files (default: STUDY.results, beside the study)")
    .option("--no-fields", "write no result files")
    .option("--format <med|msh>", "also write each step for Salome, or for Gmsh; may be repeated", format)
    .option("--report", "also write one HTML file that shows the results, and works offline")
    .option("--resume", "go on from the checkpoint in the folder of the results")
    .addOption(
      new Option("--mpi <ranks>", "factor with MUMPS on so many ranks, or on those of a host file").conflicts([
        "threads",
        "direct",
      ]),
    )
    .action(solve);
  onStudy("check", "check a study short of solving it: free bodies, gaps and overlaps, memory").action(check);
  program
    .command("view")
    .description("show results, or a mesh, in the browser")
    .argument("<results>", "a folder of results, a .pvd or .vtu file, or a mesh")
    .option("--port <n>", "the port on 127.0.0.1 (default: any free one)", positiveInteger)
    .option("--no-open", "only print the address")
    .action(view);
  program
    .command("info")
    .description("describe a mesh: its cells, groups, extent and quality")
    .argument("<mesh>", "a .msh, .med, .mail, .inp or .vtu file")
    .option("--json", "print one JSON object")
    .action(info);
  program
    .command("convert")
    .description("write a mesh, or the results of a run, in another format")
    .argument("<input>", "a mesh, or a .vtu or .pvd file with its fields")
    .argument("<output>", "a .vtu, .med or .msh file")
    .option("--force", "overwrite the output")
    .action(convert);
  program
    .command("init")
    .description("write a starter study, and the JSON Schema for editors")
    .argument("[study]", "its name, which ends in .yaml or .json", "study.yaml")
    .option("--mesh <file>", "start from this mesh")
    .action(init);
  program
    .command("schema")
    .description("print the JSON Schema of a study, for editors")
    .action(() => console.log(JSON.stringify(studySchema(), null, 2)));

  try {
    await program.parseAsync(args, { from: "user" });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    const status = statusOf(error);
    if (status === undefined) throw error;
    console.error(`error: ${(error as Error).message}`);
    return status;
  }
}

/** Nothing for a fault of the program's own, whose stack trace must show. */
function statusOf(error: unknown): number | undefined {
  if (error instanceof InputError || error instanceof MeshError) return 2;
  if (error instanceof SolveError || error instanceof OutOfMemoryError) return 3;
  // By name, since its package is optional.
  if (error instanceof Error && error.name === "MpiError") return 3;
  return error instanceof Interruption ? 130 : undefined;
}

function positiveInteger(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a positive integer.");
}

function setting(text: string, before: Readonly<Record<string, string>> = {}): Record<string, string> {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("It must be a name, = and a value.");
  if (Object.hasOwn(before, name)) throw new InvalidArgumentError(`${name} is set twice.`);
  return { ...before, [name]: value };
}

function format(text: string, before: readonly Format[] = []): Format[] {
  const known = FORMATS.find((one) => one === text.toLowerCase());
  if (!known) throw new InvalidArgumentError(`It must be one of ${FORMATS.join(", ")}.`);
  return [...before, known];
}
