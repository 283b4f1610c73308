import { cornerLists, type FamilyDefinition, monomials, serendipity } from "./family.ts";

/** −1 ≤ x, y, z ≤ 1. */
export function hexahedron(): FamilyDefinition {
  const edges = cornerLists("01 12 23 30 04 15 26 37 45 56 67 74");
  const sides = cornerLists("0321 0154 1265 2376 3047 4567");
  return {
    family: "hexahedron",
    corners: [
      [-1, -1, -1],
      [1, -1, -1],
      [1, 1, -1],
      [-1, 1, -1],
      [-1, -1, 1],
      [1, -1, 1],
      [1, 1, 1],
      [-1, 1, 1],
    ],
    sides,
    cells: {
      HEXA8: { order: 1, between: [], space: monomials(3, 1) },
      HEXA20: { order: 2, between: edges, space: serendipity(3) },
      HEXA27: { order: 2, between: [...edges, ...sides, ...cornerLists("01234567")], space: monomials(3, 2) },
    },
  };
}
