export { MpiError } from "./errors.ts";
export { type MumpsOptions, mumpsSolver } from "./mumps-solver.ts";
