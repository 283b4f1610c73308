import type { Field } from "./field.ts";
import type { Unknowns } from "./unknowns.ts";

/** Node by node, all components of these fields, with −1 for those that a node lacks. */
export function unknownsOfNodes(unknowns: Unknowns, nodes: Iterable<number>, fields: readonly Field[]): Int32Array {
  const names = fields.flatMap(({ components }) => components);
  return Int32Array.from([...nodes].flatMap((node) => names.map((name) => unknowns.find(node, name))));
}

/** The matrix on all components of some nodes that acts on each axis as a square matrix of `scalars` does. */
export function onEachAxis(scalars: ArrayLike<number>, axes: number, out?: Float64Array): Float64Array {
  const count = Math.sqrt(scalars.length);
  const matrix = out?.fill(0) ?? new Float64Array(scalars.length * axes * axes);
  for (let a = 0; a < count; a++)
    for (let b = 0; b < count; b++)
      for (let i = 0; i < axes; i++) matrix[(axes * a + i) * axes * count + axes * b + i] = scalars[a * count + b];
  return matrix;
}

/**
 * Makes a square matrix of masses diagonal, in place. Its diagonal is scaled to keep the whole mass, which unlike the
 * sums of its rows leaves none negative. That is done for each of the runs of rows whose `lengths` are given.
 */
export function lump(scalars: Float64Array, lengths = [Math.sqrt(scalars.length)]): Float64Array {
  const count = Math.sqrt(scalars.length);
  const diagonal = new Float64Array(count);
  let start = 0;
  for (const length of lengths) {
    const end = start + length;
    let [whole, trace] = [0, 0];
    for (let a = start; a < end; a++) {
      trace += scalars[a * (count + 1)];
      for (let b = start; b < end; b++) whole += scalars[a * count + b];
    }
    for (let a = start; a < end; a++) diagonal[a] = trace && (scalars[a * (count + 1)] * whole) / trace;
    start = end;
  }
  scalars.fill(0);
  for (let a = 0; a < count; a++) scalars[a * (count + 1)] = diagonal[a];
  return scalars;
}

/** matrix += scale · (row `i` of `left`) ⊗ (row `j` of `right`), where all rows have `size` entries. */
export function addProduct(
  matrix: Float64Array,
  size: number,
  scale: number,
  left: Float64Array,
  i: number,
  right: Float64Array,
  j: number,
): void {
  for (let k = 0; k < size; k++) {
    const factor = scale * left[i * size + k];
    if (factor === 0) continue;
    for (let l = 0, to = k * size, from = j * size; l < size; l++) matrix[to + l] += factor * right[from + l];
  }
}
