import { cornerLists, type FamilyDefinition, monomials } from "./family.ts";

/** The unit triangle in x and y, times −1 ≤ z ≤ 1. */
export function prism(): FamilyDefinition {
  const edges = cornerLists("01 12 20 03 14 25 34 45 53");
  const quadrangles = cornerLists("0143 1254 2035");
  return {
    family: "prism",
    corners: [
      [0, 0, -1],
      [1, 0, -1],
      [0, 1, -1],
      [0, 0, 1],
      [1, 0, 1],
      [0, 1, 1],
    ],
    sides: [...cornerLists("021 345"), ...quadrangles],
    cells: {
      PENTA6: { order: 1, between: [], space: monomials(3, 1, (i, j) => i + j <= 1) },
      PENTA15: { order: 2, between: edges, space: monomials(3, 2, (i, j, k) => i + j <= 2 && i + j + k <= 3) },
      PENTA18: { order: 2, between: [...edges, ...quadrangles], space: monomials(3, 2, (i, j) => i + j <= 2) },
    },
  };
}
