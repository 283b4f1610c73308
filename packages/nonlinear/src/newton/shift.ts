import type { SparseMatrix } from "@fe/linalg";

/** A loose piece gains this share of one unknown's stiffness in all, but no unknown less than the least share. */
const WHOLE_SHARE = 1e-7;
const LEAST_SHARE = 1e-11;

/**
 * Adds a slight stiffness to the diagonal of a singular tangent, in place: on each piece of the matrix that holds a
 * `loose` unknown, wherever `stiffness` is given. The residual knows nothing of it, so it leaves no trace in a solution.
 */
export function shiftLoosePieces(matrix: SparseMatrix, loose: readonly number[], stiffness: Float64Array): void {
  const { rowOffsets, columnIndices, values, rows } = matrix;
  const parent = Int32Array.from({ length: rows }, (_, row) => row);
  const pieceOf = (row: number) => {
    let root = row;
    for (; parent[root] !== root; root = parent[root]) parent[root] = parent[parent[root]];
    return root;
  };
  for (let row = 0; row < rows; row++) {
    for (let k = rowOffsets[row]; k < rowOffsets[row + 1]; k++)
      if (values[k] !== 0) parent[pieceOf(columnIndices[k])] = pieceOf(row);
  }
  const sizes = new Int32Array(rows);
  for (let row = 0; row < rows; row++) sizes[pieceOf(row)]++;
  const loosePieces = new Set(loose.map(pieceOf));
  for (let row = 0; row < rows; row++) {
    if (!loosePieces.has(pieceOf(row))) continue;
    values[columnIndices.indexOf(row, rowOffsets[row])] +=
      Math.max(LEAST_SHARE, WHOLE_SHARE / sizes[pieceOf(row)]) * stiffness[row];
  }
}
