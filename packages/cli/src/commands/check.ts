import { openStudy, type StudyFlags } from "../open-study.ts";
import { type SolverFlags, solverOf } from "../solver.ts";

/** `fe check` */
export async function check(path: string, flags: StudyFlags & SolverFlags): Promise<void> {
  const { loaded } = await openStudy(path, flags);
  const onWarning = (message: string) => console.error(`warning: ${message}`);
  loaded.check(console.log, { onWarning, solver: await solverOf(flags), threads: flags.threads });
  console.log(`${path} is ready to solve.`);
}
