// The loops over a binary file's whole arrays.

/** The index of the first entry that is NaN or infinite, or −1. */
export function firstNotFinite(values: Float64Array): number {
  for (let k = 0; k < values.length; k++) if (values[k] - values[k] !== 0) return k;
  return -1;
}

/** Node a of cell c is `values[start + c · rowStep + a · columnStep]`. */
interface Table {
  readonly values: ArrayLike<number>;
  readonly start: number;
  readonly rowStep: number;
  readonly columnStep: number;
}

/**
 * Fills the nodes of some cells from a table that counts `count` nodes from `lowest`, the first of which is the mesh's node
 * `first`. `order` has our local node for each of the table's. Returns c · order.length + a for an entry that is no node, or −1.
 */
export function copyNodes(
  { values, start, rowStep, columnStep }: Table,
  order: readonly number[],
  { lowest, count, first }: { readonly lowest: number; readonly count: number; readonly first: number },
  target: Int32Array,
): number {
  const width = order.length;
  for (let at = 0, row = start; at < target.length; at += width, row += rowStep) {
    for (let a = 0; a < width; a++) {
      const node = values[row + a * columnStep] - lowest;
      if (node >>> 0 !== node || node >= count) return at + a;
      target[at + order[a]] = first + node;
    }
  }
  return -1;
}
