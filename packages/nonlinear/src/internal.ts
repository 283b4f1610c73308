// For fe's own packages. These may change in any release.
export { digestOf } from "./checkpoint.ts";
export { type Course, follow } from "./follow.ts";
export { startOf } from "./initial-values.ts";
export type { Ending, Leg } from "./march.ts";
export { Lineariser } from "./newton/linearisation.ts";
export type { Newton } from "./newton/newton.ts";
export { resultOf } from "./result.ts";
export { Run } from "./run.ts";
export { followLoads } from "./solve-static.ts";
export { expandTimes, findTime, isSameStep, timesUpTo } from "./times.ts";
