export type { Ordering } from "./analysis/choose-order.ts";
export { type AutomaticSolverOptions, automaticSolver } from "./automatic-solver.ts";
export {
  type DirectFactorization,
  type DirectSolver,
  type DirectSolverOptions,
  directSolver,
  type FactorCost,
} from "./direct/direct-solver.ts";
export type {
  Factorization,
  FactorReport,
  Layout,
  LinearSolver,
  PlacedPattern,
  SolveOptions,
} from "./linear-solver.ts";
export { combinedValues, diagonalOf, onOnePattern, withoutZeros } from "./matrix/combine.ts";
export { readMatrixMarket, writeMatrixMarket } from "./matrix/matrix-market.ts";
export { multiply, multiplyTransposed } from "./matrix/multiply.ts";
export { transpose } from "./matrix/transpose.ts";
export { fromTriplets, type Triplets } from "./matrix/triplets.ts";
export { approximateMinimumDegree, nestedDissection } from "./ordering/orderings.ts";
export { OutOfMemoryError } from "./runtime/workspace.ts";
export type { SparseMatrix, SparsePattern } from "./sparse-matrix.ts";
