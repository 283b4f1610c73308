/** MPI or MUMPS is missing, a rank has died, or MUMPS has given up. */
export class MpiError extends Error {
  override readonly name = "MpiError";
}
