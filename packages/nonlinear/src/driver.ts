// The parts of the solvers, for those who write another driver.
export { type Leg, type Marcher, march } from "./march.ts";
export { Lineariser } from "./newton/linearisation.ts";
export type { Newton } from "./newton/newton.ts";
export { resultOf } from "./result.ts";
export { Run } from "./run.ts";
export { followLoads } from "./solve-static.ts";
export { timesUpTo } from "./times.ts";
