import { type FamilyDefinition, polynomials } from "./family.ts";

/** A single node, with no reference coordinates. */
export function point(): FamilyDefinition {
  return {
    family: "point",
    corners: [[]],
    sides: [],
    cells: { POI1: { order: 1, between: [], space: polynomials(0, 0) } },
  };
}
