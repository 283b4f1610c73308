import { gaussLegendre } from "@fe/mesh/internal";
import type { Lamina } from "./layup.ts";
import { IN_PLANE, strainMap, turnBy } from "./plane-maps.ts";

/** What follows from the elasticity of the plies, for a section of unit thickness and in its axes. */
export interface TransverseShear {
  /** xz and yz by xz and yz. */
  readonly stiffness: readonly number[];
  /** The lesser bending stiffness. */
  readonly bending: number;
  /** The stiffness against twist, as a share of that. */
  readonly twisting: number;
  /** The stress xz or yz at a height, under a unit shear force that way. */
  stressAt(direction: number, height: number): number;
}

/**
 * Bent along one axis, a section balances its changing stresses by the shear τ(z) = −Q ∫ E (z − z₀) dz / D. The factor
 * on its shear stiffness is that which gives the energy of τ. `moduli` are the plies' tangents in plane stress, at
 * rest.
 */
export function transverseShear(
  laminae: readonly Lamina[],
  moduli: readonly Float64Array[],
  factor?: number,
): TransverseShear {
  const plies = laminae.map(({ bottom, top, angle }, p) => {
    const turn = turnBy(angle);
    const map = strainMap(turn, turn, new Float64Array(9));
    const young = [0, 1, 2].map((d) =>
      IN_PLANE.flatMap((k, i) => IN_PLANE.map((l, j) => map[3 * i + d] * moduli[p][6 * k + l] * map[3 * j + d])).reduce(
        plus,
      ),
    );
    const shear = [0, 1, 2, 3].map(
      (at) => moduli[p][35] * turn[at >> 1] * turn[at % 2] + moduli[p][28] * turn[2 + (at >> 1)] * turn[2 + (at % 2)],
    );
    return { bottom, top, young, shear };
  });
  /** ∫ E (z − from)ⁿ dz, up to a height. */
  const momentOf = (d: number, n: number, from: number, height = 0.5) =>
    plies
      .map(
        ({ bottom, top, young }) =>
          (young[d] * ((Math.max(bottom, Math.min(top, height)) - from) ** (n + 1) - (bottom - from) ** (n + 1))) /
          (n + 1),
      )
      .reduce(plus);
  const neutral = [0, 1, 2].map((d) => momentOf(d, 1, 0) / momentOf(d, 0, 0));
  const bending = [0, 1, 2].map((d) => momentOf(d, 2, neutral[d]));
  const stressAt = (d: number, height: number) => -momentOf(d, 1, neutral[d], height) / bending[d];

  const plain = [0, 1, 2, 3].map((at) =>
    plies.map(({ bottom, top, shear }) => (top - bottom) * shear[at]).reduce(plus),
  );
  const { points, weights } = gaussLegendre(3);
  const factors = [0, 1].map((d) => {
    const energies = plies.flatMap(({ bottom, top, shear }) =>
      Array.from(
        points,
        (x, q) =>
          (weights[q] * (top - bottom) * stressAt(d, bottom + ((1 + x) * (top - bottom)) / 2) ** 2) /
          (2 * shear[3 * d]),
      ),
    );
    return factor ?? 1 / (energies.reduce(plus) * plain[3 * d]);
  });
  const stiffness = plain.map((entry, at) => entry * Math.sqrt(factors[at >> 1] * factors[at % 2]));
  const least = Math.min(bending[0], bending[1]);
  return { stiffness, bending: least, twisting: bending[2] / least, stressAt };
}

const plus = (a: number, b: number) => a + b;
