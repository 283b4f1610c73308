export type { NewtonOptions } from "./newton/newton.ts";
export type { Result, Stats, Step } from "./result.ts";
export type { Progress, RunOptions } from "./run.ts";
export { ConvergenceError, type StaticOptions, solveStatic } from "./solve-static.ts";
export { expandTimes, findTime, type Times } from "./times.ts";
