import { OutOfMemoryError } from "@fe/linalg";
import { InputError, SolveError } from "@fe/model";
import { studySchema } from "@fe/study";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { version } from "../package.json";
import { Interruption, solve } from "./solve.ts";

const EXIT_STATUS = `
Exit status:
  0  solved
  2  the input is wrong, or asks for something that is not supported
  3  no solution was found`;

/** Runs the `fe` command with these arguments, and returns its exit status. */
export async function main(args: readonly string[]): Promise<number> {
  const program = new Command("fe").description("Finite-element contact analysis").version(version).exitOverride();
  program.addHelpText("afterAll", EXIT_STATUS);
  program
    .command("solve")
    .description("solve a study, print its probes and write its fields for ParaView")
    .argument("<study>", "a JSON or YAML study file")
    .option("--json", "print the probes and statistics as one JSON object")
    .option("--out <dir>", "the folder for result files (default: STUDY.results, beside the study)")
    .option("--no-fields", "write no result files")
    .option("--threads <n>", "the most threads to use (default: the processors, up to 8)", positiveInteger)
    .option("--direct", "always factor, where multigrid would be chosen")
    .addOption(
      new Option("--mpi <ranks>", "factor with MUMPS on so many ranks, or on those of a host file").conflicts([
        "threads",
        "direct",
      ]),
    )
    .action(solve);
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
  if (error instanceof InputError) return 2;
  if (error instanceof SolveError || error instanceof OutOfMemoryError) return 3;
  // By name, since its package is optional.
  if (error instanceof Error && error.name === "MpiError") return 3;
  return error instanceof Interruption ? 130 : undefined;
}

function positiveInteger(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a positive integer.");
}
