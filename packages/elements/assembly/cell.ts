// What the stages of the work on one volume share. Tensors are ordered xx, yy, zz, xy, yz, xz.

import { Doubles } from "../../../kernels/span";

/** Of nodes and bubbles together. */
export const FUNCTIONS = 33;
export const POINTS = 27;
export const SIZE = 3 * FUNCTIONS;

/** What the cells of one loop share. The last three are 0 or 1. */
@unmanaged
class Settings {
  nodes: i32;
  /** The nodes, and then the bubbles. */
  functions: i32;
  points: i32;
  large: i32;
  stiffening: i32;
  symmetric: i32;
}

export const settings = changetype<Settings>(memory.data(offsetof<Settings>(), 16));
/** The rule: for each point and node ∂N/∂ξ, and each point's weight. */
export const local = changetype<Doubles>(memory.data(8 * SIZE * POINTS, 16));
export const weights = changetype<Doubles>(memory.data(8 * POINTS, 16));
/** For each node its position from the first, or for a bubble its gradient, and then its displacement. */
export const input = changetype<Doubles>(memory.data(8 * 2 * SIZE, 16));
/** If `stiffening` the matrix, then the forces, and then 1 unless the cell has turned inside out. */
export const output = changetype<Doubles>(memory.data(8 * (SIZE * SIZE + SIZE + 1), 16));

export const determinants = changetype<Doubles>(memory.data(8 * POINTS, 16));
export const volumes = changetype<Doubles>(memory.data(8 * POINTS, 16));
export const strains = changetype<Doubles>(memory.data(8 * 6 * POINTS, 16));
export const stresses = changetype<Doubles>(memory.data(8 * 6 * POINTS, 16));
export const tangents = changetype<Doubles>(memory.data(8 * 36 * POINTS, 16));
/** 3 × 3 at each point, with a row for each axis j: ∂ξ/∂xⱼ, and the column j of the deformation gradient F. */
export const inverses = changetype<Doubles>(memory.data(8 * 9 * POINTS, 16));
export const deformations = changetype<Doubles>(memory.data(8 * 9 * POINTS, 16));
