/** Where a sparse matrix has entries, in compressed rows. */
export interface SparsePattern {
  readonly rows: number;
  readonly columns: number;
  /** The entries of row `i` are `rowOffsets[i]` up to, but without, `rowOffsets[i + 1]`. */
  readonly rowOffsets: Int32Array;
  /** The column of each entry, strictly increasing within a row. */
  readonly columnIndices: Int32Array;
  /** A symmetric matrix stores only the entries on and above its diagonal. */
  readonly symmetric: boolean;
}

export interface SparseMatrix extends SparsePattern {
  readonly values: Float64Array;
}
