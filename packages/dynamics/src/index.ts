export { withImperfection } from "./modes/imperfection.ts";
export type { ModalResult } from "./modes/result.ts";
export { type BucklingOptions, solveBuckling } from "./solve-buckling.ts";
export { type DynamicOptions, solveDynamic } from "./solve-dynamic.ts";
export { type HarmonicOptions, solveHarmonic } from "./solve-harmonic.ts";
export { type ModalOptions, solveModal } from "./solve-modal.ts";
export type { Scheme } from "./transient/scheme.ts";
