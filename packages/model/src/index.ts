export { type CellLoop, Crew } from "./assembly/crew.ts";
export { assembleMatrix, scaledSink } from "./assembly/matrix.ts";
export type { CellPlace, Flux, Supply } from "./balance.ts";
export { addProduct, lump, onEachAxis, unknownsOfNodes } from "./blocks.ts";
export { bodiesOf, heldNodes } from "./bodies.ts";
export type { Bubble } from "./bubbles.ts";
export { byType } from "./by-type.ts";
export { CellPoints } from "./cells/cell-points.ts";
export { checkCells } from "./cells/check-cells.ts";
export { axesAt, isUniform, type MaterialAxes } from "./cells/material-axes.ts";
export { fullRule, productRule, type Rule, ruleOfDegree, tabulate } from "./cells/rule.ts";
export { checkTangent, type TangentCheck, type TangentCheckOptions } from "./check-tangent.ts";
export { combineLoads } from "./combine-loads.ts";
export { type EqualOptions, type EquationOptions, equalLink, equationLink } from "./constraints/links.ts";
export type { Reduction } from "./constraints/reduction.ts";
export { rigidLink } from "./constraints/rigid-link.ts";
export { type SectionLinkOptions, sectionLink } from "./constraints/section-link.ts";
export { smallTurnWatch } from "./constraints/small-turns.ts";
export { type SupportOptions, support } from "./constraints/support.ts";
export type { BodyLoad, Context, Given, Part, Plan, Space, TermDefinition } from "./definition.ts";
export {
  InputError,
  locateErrors,
  requireChoice,
  requireNeeded,
  requirePositive,
  SolveError,
  StepFailure,
} from "./errors.ts";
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
export { componentsIn, displacement, type Field, rotation } from "./field.ts";
export { describeFreeMotion, type FreeMotion } from "./free-motion.ts";
export { givenAt } from "./given.ts";
export { historyOf, type Remembering, type Saved } from "./history.ts";
export type { Compliance, Inequalities, InequalityAlgorithm, InequalityProblem } from "./inequalities.ts";
export { createModel, type Model } from "./model.ts";
export { internalForce } from "./outputs/internal-force.ts";
export { fieldOutput, type Output, type Quantity, type ResultField } from "./outputs/output.ts";
export { pointOutput, type SampledCells, stressQuantity, variableOutputs } from "./outputs/point-outputs.ts";
export type { Probe } from "./outputs/probe.ts";
export { joinSnapshots, type LiveSnapshot, type Snapshot, spentSnapshot, takeSnapshot } from "./outputs/snapshot.ts";
export { requirePlane } from "./plane.ts";
export { type Rim, type RimPoint, rimsOf } from "./rims.ts";
export { spinRows, toChart } from "./rotations/chart.ts";
export { orientationOf, type Turn } from "./rotations/orientations.ts";
export { turningNodes } from "./rotations/outputs.ts";
export { shiftBy } from "./rotations/quaternion.ts";
export { selectTerms } from "./select-terms.ts";
export { describeSelection, requireCells, requireNodes } from "./selection.ts";
export { createSystem, type Residual, type SavedSystem, type System } from "./system.ts";
export type { Closure, Constraint, Couplings, MassKind, Restraint, State, TangentSink, Term } from "./term.ts";
export type { Unknowns } from "./unknowns.ts";
export { nodePlace, type Place, type Value, valueAt } from "./value.ts";
export { addScaled, cross, dot, frameOf, largestMagnitude, memberFrame, unitVector, type Vector } from "./vector.ts";
