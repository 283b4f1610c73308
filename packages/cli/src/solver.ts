import { automaticSolver, directSolver, type LinearSolver } from "@fe/linalg";
import { InputError } from "@fe/model";

export interface SolverFlags {
  readonly threads?: number;
  readonly direct?: boolean;
  /** A number of ranks, or a host file. */
  readonly mpi?: string;
}

/** Throws an InputError if MPI is wanted and cannot be had. */
export async function solverOf({ threads, direct, mpi }: SolverFlags): Promise<LinearSolver> {
  if (mpi === undefined) return (direct ? directSolver : automaticSolver)({ threads });
  try {
    const { mumpsSolver } = await import("@fe/mumps");
    return mumpsSolver(/^\d+$/.test(mpi) ? { ranks: Number(mpi) } : { hostFile: mpi });
  } catch (error) {
    throw new InputError(`--mpi: ${(error as Error).message}`);
  }
}
