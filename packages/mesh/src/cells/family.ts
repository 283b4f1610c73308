import type { CellType } from "../mesh.ts";

export type CellFamily =
  "point" | "segment" | "triangle" | "quadrangle" | "tetrahedron" | "prism" | "pyramid" | "hexahedron";

/** `[i, j, k]` stands for xⁱ yʲ zᵏ. */
export type Monomial = readonly [number, number, number];

/** A function of the reference coordinates, as a sum of monomials. */
export type BasisFunction = readonly Monomial[];

/** Lists of corners, by local number. */
export type CornerLists = readonly (readonly number[])[];

/** A cell is its nodes and a space of functions; the shape functions are the basis that is 1 at one node each. */
export interface CellDefinition {
  readonly order: 1 | 2 | 3;
  /** Each node after the corners, as the corners whose mean it is. */
  readonly between: CornerLists;
  /** As many functions as there are nodes. */
  readonly space: readonly BasisFunction[];
}

/** What the cells of one shape share. */
export interface FamilyDefinition {
  readonly family: CellFamily;
  /** Reference coordinates. */
  readonly corners: readonly (readonly number[])[];
  /** Counter-clockwise as seen from outside. */
  readonly sides: CornerLists;
  /** Whether monomials are in 1 − z rather than z, where a negative power makes them rational. */
  readonly rational?: boolean;
  /** The linear cell comes first. */
  readonly cells: Partial<Record<CellType, CellDefinition>>;
}

/** The monomials in `dimension` variables, with no power above `highest`, whose powers pass `keep`. */
export function monomials(
  dimension: number,
  highest: number,
  keep: (i: number, j: number, k: number) => boolean = () => true,
): BasisFunction[] {
  const [iMax, jMax, kMax] = [0, 1, 2].map((axis) => (axis < dimension ? highest : 0));
  const space: BasisFunction[] = [];
  for (let k = 0; k <= kMax; k++) {
    for (let j = 0; j <= jMax; j++) {
      for (let i = 0; i <= iMax; i++) if (keep(i, j, k)) space.push([[i, j, k]]);
    }
  }
  return space;
}

/** All polynomials up to a total degree. */
export function polynomials(dimension: number, degree: number): BasisFunction[] {
  return monomials(dimension, degree, (i, j, k) => i + j + k <= degree);
}

/** The quadratic serendipity space: at most one variable is squared. */
export function serendipity(dimension: number): BasisFunction[] {
  return monomials(dimension, 2, (...powers) => powers.filter((power) => power === 2).length <= 1);
}

/** Reads lists of corners written one digit a corner: `"01 12"` is `[[0, 1], [1, 2]]`. */
export function cornerLists(text: string): number[][] {
  return text.split(" ").map((word) => Array.from(word, Number));
}
