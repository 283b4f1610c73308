// The parts of `solveStatic`, for those who write another driver.
export { Lineariser } from "./newton/linearisation.ts";
export { type Equilibrium, Newton } from "./newton/newton.ts";
export { resultOf } from "./result.ts";
export { Run } from "./run.ts";
export { followLoads, giveUp } from "./solve-static.ts";
export { StepSize } from "./step-size.ts";
