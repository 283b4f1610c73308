import { dot } from "@fe/model/internal";
import type { Admissible } from "./formulation.ts";
import type { Reading } from "./measure/gauge.ts";
import { directionOf, lengthOf, plus, tangential } from "./measure/vectors.ts";

/** How far a condition is missed, and how far it may be, as shares of the same scale. */
export interface Miss<Condition> {
  readonly condition: Condition;
  readonly size: number;
  readonly admissible: number;
}

export type LocalCondition = "penetration" | "tension" | "complementarity" | "cone" | "sliding" | "dissipation";

export interface Scales {
  readonly length: number;
  readonly force: number;
}

/**
 * Signorini's and Coulomb's conditions at one site, with the gap g, the slip s, and the force p n + t:
 *
 *     g ≥ 0,  p ≥ 0,  g p = 0,  |t| ≤ μ p,  t = −μ p s / |s| where s ≠ 0,  −t · s ≥ 0
 */
export function localMisses(
  reading: Reading,
  friction: number,
  scales: Scales,
  admissible: Required<Admissible>,
): Miss<LocalCondition>[] {
  const { gap, leastGap, normal, normalDoubt, slip, slipDoubt, force } = reading;
  const [pressing, shear] = [dot(force, normal), tangential(force, normal)];
  const limit = friction * Math.max(0, pressing);
  // Turning the normal moves force between its two parts.
  const doubt = (1 + friction) * normalDoubt * lengthOf(force);
  // The share of the slip that may be no slip at all, and so the sine of the angle by which it may be off.
  const play = (admissible.slip * scales.length + slipDoubt) / lengthOf(slip);
  const way = directionOf(slip);
  const ofForce = (condition: LocalCondition, excess: number) => ({
    condition,
    size: excess / scales.force,
    admissible: admissible.force,
  });

  return [
    { condition: "penetration", size: -gap / scales.length, admissible: admissible.gap },
    ofForce("tension", -pressing - normalDoubt * lengthOf(force)),
    ofForce("complementarity", leastGap > admissible.gap * scales.length ? lengthOf(force) : 0),
    ofForce("cone", lengthOf(shear) - limit - doubt),
    ofForce("sliding", play < 1 ? lengthOf(plus(shear, limit, way)) - limit * Math.asin(play) - doubt : 0),
    ofForce("dissipation", play < 1 ? dot(shear, way) - lengthOf(shear) * play - doubt : 0),
  ];
}
