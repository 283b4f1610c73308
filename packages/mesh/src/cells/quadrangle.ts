import { cornerLists, type FamilyDefinition, monomials, serendipity } from "./family.ts";

/** −1 ≤ x, y ≤ 1. */
export function quadrangle(): FamilyDefinition {
  const edges = cornerLists("01 12 23 30");
  return {
    family: "quadrangle",
    corners: [
      [-1, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
    ],
    sides: edges,
    cells: {
      QUAD4: { order: 1, between: [], space: monomials(2, 1) },
      QUAD8: { order: 2, between: edges, space: serendipity(2) },
      QUAD9: { order: 2, between: [...edges, [0, 1, 2, 3]], space: monomials(2, 2) },
    },
  };
}
