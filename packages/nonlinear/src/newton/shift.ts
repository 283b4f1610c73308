import type { SparseMatrix } from "@fe/linalg";
import { addScaled, disjointSets } from "@fe/model/internal";

/** A loose piece gains this share of one unknown's stiffness in all, but no unknown less than the least share. */
const WHOLE_SHARE = 1e-7;
const LEAST_SHARE = 1e-11;

/**
 * Adds a slight stiffness to the diagonal of a singular tangent, in place: on each piece of the matrix that holds a
 * `loose` unknown, wherever `stiffness` is given. The residual knows nothing of it, so it leaves no trace in a
 * solution. Returns what it has added.
 */
export function shiftLoosePieces(
  matrix: SparseMatrix,
  loose: readonly number[],
  stiffness: Float64Array,
): Float64Array {
  const { rowOffsets, columnIndices, values, rows } = matrix;
  const { rootOf: pieceOf, join } = disjointSets(rows);
  for (let row = 0; row < rows; row++) {
    for (let k = rowOffsets[row]; k < rowOffsets[row + 1]; k++) if (values[k] !== 0) join(columnIndices[k], row);
  }
  const sizes = new Int32Array(rows);
  for (let row = 0; row < rows; row++) sizes[pieceOf(row)]++;
  const loosePieces = new Set(loose.map(pieceOf));
  const shift = stiffness.map((k, row) =>
    loosePieces.has(pieceOf(row)) ? Math.max(LEAST_SHARE, WHOLE_SHARE / sizes[pieceOf(row)]) * k : 0,
  );
  for (let row = 0; row < rows; row++) values[columnIndices.indexOf(row, rowOffsets[row])] += shift[row];
  return shift;
}

/**
 * Combinations m of motions that only a shift resists, such that Σ m mᵀ is the inverse of the shifted matrix on them.
 */
export function shiftModes(motions: readonly Float64Array[], shift: Float64Array): Float64Array[] {
  const energy = (a: Float64Array, b: Float64Array) => a.reduce((sum, value, i) => sum + value * shift[i] * b[i], 0);
  const modes: Float64Array[] = [];
  for (const motion of motions) {
    const mode = motion.slice();
    for (const earlier of modes) addScaled(mode, -energy(mode, earlier), earlier);
    const size = Math.sqrt(energy(mode, mode));
    if (size > 1e-6 * Math.sqrt(energy(motion, motion))) modes.push(mode.map((value) => value / size));
  }
  return modes;
}
