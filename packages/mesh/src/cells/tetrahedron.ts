import { cornerLists, type FamilyDefinition, polynomials } from "./family.ts";

/** x ≥ 0, y ≥ 0, z ≥ 0, x + y + z ≤ 1. */
export function tetrahedron(): FamilyDefinition {
  return {
    family: "tetrahedron",
    corners: [
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ],
    sides: cornerLists("021 013 123 203"),
    cells: {
      TETRA4: { order: 1, between: [], space: polynomials(3, 1) },
      TETRA10: { order: 2, between: cornerLists("01 12 20 03 13 23"), space: polynomials(3, 2) },
    },
  };
}
