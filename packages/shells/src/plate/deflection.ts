import type { ReferenceCell } from "@fe/mesh";
import type { Tabulated } from "./facet.ts";

/**
 * The cubic deflection at a point. For each corner, the weights of its own deflection, and of its slope times the side
 * to the next corner and to the one before.
 */
export function cubicWeights({ nodeCount, nodes }: ReferenceCell, { xi, values }: Tabulated): number[][] {
  if (nodeCount === 3) {
    const bubble = values[0] * values[1] * values[2];
    return [0, 1, 2].map((a) => [
      values[a] ** 2 * (3 - 2 * values[a]) + 2 * bubble,
      ...[1, 2].map((step) => values[a] ** 2 * values[(a + step) % 3] + bubble / 2),
    ]);
  }
  return [0, 1, 2, 3].map((a) => {
    const [p, q] = [0, 1].map((k) => xi[k] * nodes[2 * a + k]);
    const along = [p, q].map((s) => (values[a] * (1 - s * s)) / 4);
    return [(values[a] * (2 + p + q - p * p - q * q)) / 2, along[a % 2], along[1 - (a % 2)]];
  });
}
