export type { InitialValues } from "./initial-values.ts";
export { ConvergenceError } from "./march.ts";
export type { NewtonOptions } from "./newton/newton.ts";
export type { Result, Stats, Step } from "./result.ts";
export type { Progress, RunOptions } from "./run.ts";
export { type CoupledOptions, solveCoupled } from "./solve-coupled.ts";
export { type StaticOptions, solveStatic } from "./solve-static.ts";
export { solveTransient, type TransientOptions } from "./solve-transient.ts";
export { expandTimes, findTime, type Times } from "./times.ts";
