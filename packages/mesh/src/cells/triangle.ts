import { type BasisFunction, cornerLists, type FamilyDefinition, polynomials } from "./family.ts";

/** x ≥ 0, y ≥ 0, x + y ≤ 1. */
export function triangle(): FamilyDefinition {
  const edges = cornerLists("01 12 20");
  // x²y + xy² is the cubic part of the bubble xy(1 − x − y).
  const bubble: BasisFunction = [
    [2, 1, 0],
    [1, 2, 0],
  ];
  return {
    family: "triangle",
    corners: [
      [0, 0],
      [1, 0],
      [0, 1],
    ],
    sides: edges,
    cells: {
      TRIA3: { order: 1, between: [], space: polynomials(2, 1) },
      TRIA6: { order: 2, between: edges, space: polynomials(2, 2) },
      TRIA7: { order: 2, between: [...edges, [0, 1, 2]], space: [...polynomials(2, 2), bubble] },
    },
  };
}
