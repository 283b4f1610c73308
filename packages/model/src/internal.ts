// For fe's own packages. These may change in any release.
export { Crew } from "./assembly/crew.ts";
export { assembleMatrix, scaledSink } from "./assembly/matrix.ts";
export { findColumn, patternOf, patternOfTerms } from "./assembly/pattern.ts";
export { addProduct, lump, onEachAxis, unknownsOfNodes } from "./blocks.ts";
export { bodiesOf, heldNodes } from "./bodies.ts";
export { byType } from "./by-type.ts";
export { CellPoints } from "./cells/cell-points.ts";
export { checkCells } from "./cells/check-cells.ts";
export { axesAt, isUniform } from "./cells/material-axes.ts";
export { fullRule, productRule, type Rule, ruleOfDegree, tabulate } from "./cells/rule.ts";
export { combineLoads } from "./combine-loads.ts";
export type { Reduction } from "./constraints/reduction.ts";
export { smallTurnWatch } from "./constraints/small-turns.ts";
export { disjointSets } from "./disjoint-sets.ts";
export { locateErrors, requireChoice, requireCount, requireNeeded, requirePositive, requireWithin } from "./errors.ts";
export {
  type Face,
  type FacePoint,
  faceNormal,
  facePointAt,
  facePoints,
  facesOf,
  nodalNormals,
  requireOutside,
} from "./faces.ts";
export { componentsIn } from "./field.ts";
export { describeFreeMotion } from "./free-motion.ts";
export { givenAt } from "./given.ts";
export type { Saved } from "./history.ts";
export { pointOutput, type SampledCells, stressQuantity, variableOutputs } from "./outputs/point-outputs.ts";
export { joinSnapshots, type LiveSnapshot, spentSnapshot, takeSnapshot } from "./outputs/snapshot.ts";
export { splitFields } from "./outputs/split-fields.ts";
export { requirePlane } from "./plane.ts";
export { type Rim, rimsOf } from "./rims.ts";
export { spinRows, toChart } from "./rotations/chart.ts";
export { orientationOf } from "./rotations/orientations.ts";
export { turningNodes } from "./rotations/outputs.ts";
export { shiftBy } from "./rotations/quaternion.ts";
export { describeSelection } from "./selection.ts";
export { createSystem, type Residual, type SavedSystem, type System } from "./system.ts";
export { nodePlace } from "./value.ts";
export { addScaled, cross, dot, frameOf, largestMagnitude, memberFrame, unitVector } from "./vector.ts";
