import type { SparseMatrix, SparsePattern } from "../sparse-matrix.ts";
import { scaleSymmetric } from "./symmetric-scaling.ts";

const MOST_SWEEPS = 40;
/** Balancing ends when no row sum moves by more than this factor. */
const BALANCED = 1.5;
/** Rounding the scales alone may take a sum half this far from 1. */
const STILL_BALANCED = 6;

/**
 * Factors for the rows and columns of a matrix that bring its entries near 1, so that pivots can be compared whatever
 * their units. They are powers of two, which round nothing.
 */
export class Scaling {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
  private readonly mirrored?: MirroredEntries;

  constructor(pattern: SparsePattern) {
    this.rows = new Float64Array(pattern.rows);
    this.columns = pattern.symmetric ? this.rows : new Float64Array(pattern.rows);
    if (!pattern.symmetric) this.mirrored = findMirrored(pattern);
  }

  fit(matrix: SparseMatrix): void {
    if (this.mirrored) {
      if (isBalanced(matrix, this.rows, this.columns)) return;
      const { means, above, below } = this.mirrored;
      for (let pair = 0; pair < above.length; pair++) {
        means.values[pair] = Math.sqrt(Math.abs(matrix.values[above[pair]] * matrix.values[below[pair]]));
      }
      scaleSymmetric(means, this.columns);
      balance(matrix, this.rows, this.columns);
      roundToPowersOfTwo(this.columns);
    } else scaleSymmetric(matrix, this.rows);
    roundToPowersOfTwo(this.rows);
  }
}

/**
 * The symmetric matrix √|aᵢⱼ aⱼᵢ|, and where its two factors are stored. It fixes rᵢ cᵢ, and leaves only rᵢ / cᵢ open.
 */
interface MirroredEntries {
  readonly means: SparseMatrix;
  readonly above: Int32Array;
  readonly below: Int32Array;
}

function findMirrored({ rows, rowOffsets, columnIndices }: SparsePattern): MirroredEntries {
  const room = (columnIndices.length + rows) >> 1;
  const above = new Int32Array(room);
  const below = new Int32Array(room);
  const offsets = new Int32Array(rows + 1);
  const cursors = rowOffsets.slice();
  let count = 0;
  for (let row = 0; row < rows; row++) {
    for (let entry = rowOffsets[row]; entry < rowOffsets[row + 1]; entry++) {
      const column = columnIndices[entry];
      if (column < row) continue;
      const end = rowOffsets[column + 1];
      while (cursors[column] < end && columnIndices[cursors[column]] < row) cursors[column]++;
      if (cursors[column] === end || columnIndices[cursors[column]] !== row) continue;
      above[count] = entry;
      below[count++] = cursors[column];
    }
    offsets[row + 1] = count;
  }
  const kept = above.subarray(0, count);
  const pattern = {
    rows,
    columns: rows,
    rowOffsets: offsets,
    columnIndices: kept.map((entry) => columnIndices[entry]),
  };
  return { means: { ...pattern, values: new Float64Array(count), symmetric: true }, above: kept, below };
}

/** Whether the scales of an earlier matrix, if there was one, will do for this one. */
function isBalanced(matrix: SparseMatrix, rowScales: Float64Array, columnScales: Float64Array): boolean {
  const { rows: size, rowOffsets, columnIndices, values } = matrix;
  const columnSums = new Float64Array(size);
  const isNearOne = (sum: number) => sum < STILL_BALANCED && STILL_BALANCED * sum > 1;
  for (let row = 0; row < size; row++) {
    let sum = 0;
    for (let entry = rowOffsets[row], end = rowOffsets[row + 1]; entry < end; entry++) {
      const scaled = rowScales[row] * Math.abs(values[entry]) * columnScales[columnIndices[entry]];
      sum += scaled;
      columnSums[columnIndices[entry]] += scaled;
    }
    if (!isNearOne(sum)) return false;
  }
  return columnSums.every(isNearOne);
}

/** Sinkhorn and Knopp's iteration, from the given column scales: rows and columns in turn are made to sum to 1. */
function balance(matrix: SparseMatrix, rowScales: Float64Array, columnScales: Float64Array): void {
  const { rows: size, rowOffsets, columnIndices, values } = matrix;
  const columnSums = new Float64Array(size);
  rowScales.fill(0);
  for (let sweep = 0, moved = true; moved && sweep < MOST_SWEEPS; sweep++) {
    moved = false;
    columnSums.fill(0);
    for (let row = 0; row < size; row++) {
      const first = rowOffsets[row];
      const end = rowOffsets[row + 1];
      let sum = 0;
      for (let entry = first; entry < end; entry++) sum += Math.abs(values[entry]) * columnScales[columnIndices[entry]];
      const scale = sum > 0 ? 1 / sum : 1;
      if (scale > BALANCED * rowScales[row] || BALANCED * scale < rowScales[row]) moved = true;
      rowScales[row] = scale;
      for (let entry = first; entry < end; entry++) columnSums[columnIndices[entry]] += Math.abs(values[entry]) * scale;
    }
    for (let column = 0; column < size; column++)
      if (columnSums[column] > 0) columnScales[column] = 1 / columnSums[column];
  }
}

const bits = new DataView(new ArrayBuffer(8));

function roundToPowersOfTwo(scales: Float64Array): void {
  for (let index = 0; index < scales.length; index++) {
    bits.setFloat64(0, scales[index] * Math.SQRT2);
    bits.setUint32(0, bits.getUint32(0) & 0x7ff00000);
    bits.setUint32(4, 0);
    scales[index] = bits.getFloat64(0);
  }
}
