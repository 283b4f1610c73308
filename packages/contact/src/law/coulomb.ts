import { dot } from "@fe/model/internal";
import { blend, type Dual, inner, normalised, numberOf, type Operand, type Operands } from "../calculus/dual.ts";
import { REDUNDANCY, type Resistance } from "./signorini.ts";
import { SLIDING, STICKING } from "./statuses.ts";

/** The tangential side of a closed point. Vectors are in global axes, so they pass from face to face as they are. */
export interface FrictionPoint extends Resistance {
  /** The multiplier: the force of the slave on the master. */
  readonly force: Operands;
  /** The same at the last converged state, whose elastic slip a penalty keeps. */
  readonly forceBefore: Operands;
  /** Of the slave over the master, since then. */
  readonly motion: Operands;
  /** The directions without friction, the normal first. They are unit vectors, square to one another. */
  readonly without: readonly Operands[];
}

function inPlane(vector: Operands, { without }: FrictionPoint): Dual[] {
  const [weights, vectors]: [Operand[], Operands[]] = [[1], [vector]];
  for (const direction of without) {
    weights.push(inner(vector, direction).times(-1));
    vectors.push(direction);
  }
  return blend(weights, vectors);
}

/** The motion in the plane of friction, less what a penalty takes up elastically. */
export function slipOf(point: FrictionPoint): Dual[] {
  const { motion, force, forceBefore, compliance } = point;
  return inPlane(compliance ? blend([1, -compliance, compliance], [motion, force, forceBefore]) : motion, point);
}

/** The force that sticking would need, as far as the augmentation can tell. */
export function trialForce(point: FrictionPoint): Dual[] {
  return blend([1, point.augmentation], [inPlane(point.force, point), slipOf(point)]);
}

/**
 * Whether a closed point should stick or slide, against the largest force `limit` that friction can bear. Within
 * `tolerance` of that limit, it stays as it was `before`.
 */
export function frictionStatus(point: FrictionPoint, limit: number, before: number, tolerance: number): number {
  const trial = trialForce(point).map(numberOf);
  const size = Math.hypot(...trial);
  // A point that has slid against its force has overshot. Turning the force round would overshoot again.
  if (before === SLIDING && dot(trial, point.force.map(numberOf)) < -tolerance * size) return STICKING;
  return size > Math.max(0, limit + (before === SLIDING ? -tolerance : tolerance)) ? SLIDING : STICKING;
}

/** The residual, a force, of the multiplier: a sticking point has no slip, and a sliding one bears `limit` along it. */
export function frictionEquation(point: FrictionPoint, status: number, limit: Operand): Dual[] {
  const { force, augmentation } = point;
  const trial = status === SLIDING ? trialForce(point) : [];
  const size = Math.hypot(...trial.map(numberOf));
  if (size === 0) {
    const unseen = force.map((component) => inner([component], [1]).at(0));
    return blend([1, -1, -augmentation, REDUNDANCY], [force, inPlane(force, point), slipOf(point), unseen]);
  }
  // Far from the solution the limit may be negative, or exceed the trial force. Neither may spoil the tangent.
  const direction = normalised(trial);
  const turning = Math.min(size, Math.max(0, numberOf(limit)));
  const bearing = blend([limit, turning], [direction.map(numberOf), direction.map((component) => component.at(0))]);
  return blend([1, -1], [force, bearing]);
}
