// The dense work on one cell, which `src/kernels.ts` describes for TypeScript. The caller lays out all memory.

export { addOnEachAxis, combineRows, multiplyColumns } from "../../../kernels/product";
export { addDrilling } from "./drilling";
export { addTurning, toMoments, toSpins } from "./spins";
export { addStrains, fillCurvatures, fillSlopes } from "./strains";
export { gatherStrains, spreadForces, spreadModuli } from "./terms";

export function firstFreeAddress(): usize {
  return __heap_base;
}
