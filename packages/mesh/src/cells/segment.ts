import { cornerLists, type FamilyDefinition, polynomials } from "./family.ts";

/** −1 ≤ x ≤ 1. */
export function segment(): FamilyDefinition {
  return {
    family: "segment",
    corners: [[-1], [1]],
    sides: cornerLists("0 1"),
    cells: {
      SEG2: { order: 1, between: [], space: polynomials(1, 1) },
      SEG3: { order: 2, between: cornerLists("01"), space: polynomials(1, 2) },
      // Counting a corner twice puts the mean at a third of the length.
      SEG4: { order: 3, between: cornerLists("001 011"), space: polynomials(1, 3) },
    },
  };
}
