// The loops over a binary file's whole arrays.

/** The index of the first entry that is NaN or infinite, or −1. */
export function firstNotFinite(values: Float64Array): number {
  for (let k = 0; k < values.length; k++) if (values[k] - values[k] !== 0) return k;
  return -1;
}

/** The array itself, or a copy that has −1 for whatever is no 32-bit integer. */
export function integersOf(values: ArrayLike<number>): Int32Array {
  if (values instanceof Int32Array) return values;
  const integers = new Int32Array(values.length);
  for (let k = 0; k < values.length; k++) integers[k] = (values[k] | 0) === values[k] ? values[k] : -1;
  return integers;
}

/** Node a of cell c is `values[start + c · rowStep + a · columnStep]`. */
interface Table {
  readonly values: Int32Array;
  readonly start: number;
  readonly rowStep: number;
  readonly columnStep: number;
}

/**
 * Fills the nodes of some cells from a table, whose rows may lie in the `target` itself. The table counts `count` nodes
 * from `lowest`, the first of which is the mesh's node `first`. `order` has our local node for each of the table's.
 * Returns c · order.length + a for an entry that is no node, and otherwise −1.
 */
export function copyNodes(
  { values, start, rowStep, columnStep }: Table,
  order: readonly number[],
  { lowest, count, first }: { readonly lowest: number; readonly count: number; readonly first: number },
  target: Int32Array,
): number {
  const isInPlace = values.buffer === target.buffer && first === lowest && order.every((local, a) => local === a);
  if (isInPlace) return firstOutside(target, lowest, count);
  const [width, places, row] = [order.length, Int32Array.from(order), new Int32Array(order.length)];
  for (let at = 0, from = start; at < target.length; at += width, from += rowStep) {
    for (let a = 0; a < width; a++) {
      const node = values[from + a * columnStep] - lowest;
      if (node < 0 || node >= count) return at + a;
      row[places[a]] = first + node;
    }
    for (let a = 0; a < width; a++) target[at + a] = row[a];
  }
  return -1;
}

function firstOutside(values: Int32Array, lowest: number, count: number): number {
  const [length, end] = [values.length, lowest + count];
  for (let k = 0; k < length; k++) {
    const value = values[k];
    if (value < lowest || value >= end) return k;
  }
  return -1;
}
