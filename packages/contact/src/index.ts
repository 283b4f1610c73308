export {
  blank,
  blend,
  chain,
  Dual,
  inner,
  normalised,
  numberOf,
  type Operand,
  type Operands,
  vectorProduct,
} from "./calculus/dual.ts";
export { LocalEquations } from "./calculus/local-equations.ts";
export { type CheckOptions, contactCheck } from "./check.ts";
export { Chart, monomialsOf } from "./geometry/chart.ts";
export { Configuration, type Extra } from "./geometry/configuration.ts";
export { cornerFace } from "./geometry/corner-face.ts";
export { Means } from "./integration/means.ts";
export { areaOf, centroidOf, intersect, type Polygon } from "./integration/polygon.ts";
export { type RulePoint, subdividedRule } from "./integration/subdivision.ts";
export { type SurfacePoint, surfacePoints } from "./integration/surface-points.ts";
export { centreOf, centreSlopes, centreTangents, Image, View } from "./integration/view.ts";
export { normalClosure, stickingClosures } from "./law/closures.ts";
export { type FrictionPoint, frictionEquation, frictionStatus, trialForce } from "./law/coulomb.ts";
export { excludedDirections, slidingFreedom, turnedWith, withoutFriction } from "./law/friction-plane.ts";
export { nodeStiffness, seriesStiffness } from "./law/node-stiffness.ts";
export { Penalty } from "./law/penalty.ts";
export { augmentedForce, multiplier, normalEquation, REDUNDANCY, type Resistance } from "./law/signorini.ts";
export { OPEN, SLIDING, STICKING, Statuses } from "./law/statuses.ts";
export { Tether } from "./law/tether.ts";
export type { MovingPair } from "./pairing/differentiation.ts";
export { MovingNormals } from "./pairing/moving-normals.ts";
export { NodePairing } from "./pairing/node-pairing.ts";
export type { Match, Pair } from "./pairing/pair.ts";
export { hasSuppleShell, reachAt, reachOf } from "./pairing/reach.ts";
export { contactResults, type NodeResult, openAt } from "./results/outputs.ts";
export { nodalAreas } from "./results/pressure.ts";
export { MasterSurface } from "./search/master-surface.ts";
export { hasFriction, type TractionOptions } from "./tractions/options.ts";
export {
  declareTractions,
  type Mean,
  type MeanSource,
  type MovingMean,
  type Sites,
  unknownsAt,
} from "./tractions/sites.ts";
export { type Outcome, Tractions } from "./tractions/tractions.ts";
export { allowanceOf, TOUCHING } from "./zone/allowance.ts";
export type { GapOptions, ZoneOptions } from "./zone/options.ts";
export { checkSides } from "./zone/sides.ts";
export { halfAt, halvesOf, reversed, type Side } from "./zone/thickness.ts";
export { declareZone, nodesOfFaces, type Zone } from "./zone/zone.ts";
