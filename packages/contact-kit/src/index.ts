export { checkFormulation, checkProblem, type Report, type Violation } from "./check.ts";
export type { Admissible, Formulation } from "./formulation.ts";
export { type ContactProblem, randomProblem } from "./problem/problem.ts";
export type { Traits } from "./problem/traits.ts";
