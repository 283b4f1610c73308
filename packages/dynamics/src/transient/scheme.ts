import { requireChoice, requireWithin, type System } from "@fe/model/internal";

/** An implicit rule for the steps of `solveDynamic`. */
export type Scheme =
  /** By default the trapezoidal rule: β = 1/4 and γ = 1/2. */
  | { readonly type: "newmark"; readonly beta?: number; readonly gamma?: number }
  /** α lies from −1/3 to 0, and is −0.05 by default. */
  | { readonly type: "hht"; readonly alpha?: number }
  /** θ lies from 1/2, the default, to 1. */
  | { readonly type: "theta"; readonly theta?: number };

/** Multiples of a step's increment, and of the velocity and the acceleration at its start. */
type Blend = readonly [increment: number, velocity: number, acceleration: number];

/**
 * A step balances inertia · M a⁺ + weight · f⁺ + lag · f⁻ = 0, where f are the forces of the parts, loads and dampers
 * at its end and at its start. Contact is among those, unless it is `impulsive`: then it adds its mean over the step.
 */
export interface Rule {
  readonly inertia: number;
  readonly weight: number;
  readonly lag: number;
  readonly impulsive: boolean;
  ratesOf(timeStep: number): { readonly velocity: Blend; readonly acceleration: Blend };
}

/** With contact, one that gains no energy. In large rotation, one that damps what the steps do not resolve. */
export function defaultScheme({ holdable, model: { largeRotations } }: System): Scheme {
  if (holdable.includes(1)) return { type: "theta", theta: largeRotations ? 0.55 : 0.5 };
  return { type: largeRotations ? "hht" : "newmark" };
}

/** Throws an InputError if the scheme's numbers are out of range. */
export function ruleOf(scheme: Scheme): Rule {
  requireChoice("type", scheme.type, ["newmark", "hht", "theta"]);
  if (scheme.type === "newmark") {
    const { gamma = 0.5, beta = (gamma + 0.5) ** 2 / 4 } = scheme;
    return newmark(requireWithin("beta", beta, 1e-3, 1), requireWithin("gamma", gamma, 0.5, 1.5), 0);
  }
  if (scheme.type === "hht") {
    const alpha = requireWithin("alpha", scheme.alpha ?? -0.05, -0.334, 0);
    return newmark((1 - alpha) ** 2 / 4, 0.5 - alpha, alpha);
  }
  const theta = requireWithin("theta", scheme.theta ?? 0.5, 0.5, 1);
  const ratesOf: Rule["ratesOf"] = (h) => ({
    velocity: [1 / (theta * h), 1 - 1 / theta, 0],
    acceleration: [1 / (theta * h * h), -1 / (theta * h), 0],
  });
  return { inertia: 1, weight: theta, lag: 1 - theta, impulsive: true, ratesOf };
}

function newmark(beta: number, gamma: number, alpha: number): Rule {
  const ratesOf: Rule["ratesOf"] = (h) => ({
    velocity: [gamma / (beta * h), 1 - gamma / beta, h * (1 - gamma / (2 * beta))],
    acceleration: [1 / (beta * h * h), -1 / (beta * h), 1 - 1 / (2 * beta)],
  });
  return { inertia: 1 / (1 + alpha), weight: 1, lag: -alpha / (1 + alpha), impulsive: false, ratesOf };
}
