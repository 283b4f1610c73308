import { cornerLists, type FamilyDefinition, polynomials } from "./family.ts";

/**
 * |x|, |y| ≤ 1 − z, 0 ≤ z ≤ 1. No polynomial space matches both a tetrahedron and a hexahedron on the sides, so
 * xy/(1 − z), x²y/(1 − z) and xy²/(1 − z) join in. At the apex, derivatives are the limits along the axis.
 */
export function pyramid(): FamilyDefinition {
  return {
    family: "pyramid",
    corners: [
      [-1, -1, 0],
      [1, -1, 0],
      [1, 1, 0],
      [-1, 1, 0],
      [0, 0, 1],
    ],
    sides: cornerLists("0321 014 124 234 304"),
    rational: true,
    cells: {
      PYRAM5: { order: 1, between: [], space: [...polynomials(3, 1), [[1, 1, -1]]] },
      PYRAM13: {
        order: 2,
        between: cornerLists("01 12 23 30 04 14 24 34"),
        space: [...polynomials(3, 2), [[1, 1, -1]], [[2, 1, -1]], [[1, 2, -1]]],
      },
    },
  };
}
