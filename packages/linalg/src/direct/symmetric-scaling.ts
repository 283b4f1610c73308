import { groupByKey } from "../matrix/offsets.ts";
import type { SparseMatrix } from "../sparse-matrix.ts";

/** In a definite matrix, |aᵢⱼ| ≤ √(aᵢᵢ aⱼⱼ). An entry well beyond that shows that one of its diagonals is no measure. */
const EXCESS = 2;
/** Along a chain of rows without diagonals, scales can grow geometrically; this keeps their products finite. */
const LARGEST = 2 ** 500;

/**
 * Finds s such that no sᵢ aᵢⱼ sⱼ is much above 1 and each nonzero row has one near 1. Changing the unit of an unknown
 * changes its s and nothing else. Most rows take sᵢ = 1 / √|aᵢᵢ|. Those whose diagonal is zero or too small, such as
 * multipliers, follow one by one, each as large as the rows before it allow.
 */
export function scaleSymmetric(matrix: SparseMatrix, scales: Float64Array): void {
  const { rows: size, rowOffsets, columnIndices, values } = matrix;
  for (let row = 0; row < size; row++) {
    const first = rowOffsets[row];
    const diagonal = first < rowOffsets[row + 1] && columnIndices[first] === row ? Math.abs(values[first]) : 0;
    scales[row] = 1 / Math.sqrt(diagonal);
  }
  if (!diagonalSuffices(matrix, scales)) scaleWeakRows(matrix, scales, measureWeakness(matrix, scales));
}

function diagonalSuffices({ rows, rowOffsets, columnIndices, values }: SparseMatrix, scales: Float64Array): boolean {
  for (let row = 0; row < rows; row++) {
    const limit = EXCESS / scales[row];
    if (limit === 0) return false;
    for (let entry = rowOffsets[row], end = rowOffsets[row + 1]; entry < end; entry++) {
      if (Math.abs(values[entry]) * scales[columnIndices[entry]] > limit) return false;
    }
  }
  return true;
}

/** The share of each row's entries that are excessive, or 2 without a diagonal. It is highest for the row at fault. */
function measureWeakness({ rows, rowOffsets, columnIndices, values }: SparseMatrix, scales: Float64Array) {
  const weakness = new Float64Array(rows);
  const counts = new Int32Array(rows);
  for (let row = 0; row < rows; row++) {
    for (let entry = rowOffsets[row], end = rowOffsets[row + 1]; entry < end; entry++) {
      const column = columnIndices[entry];
      const scaled = Math.abs(values[entry]) * scales[row] * scales[column];
      if (column === row || !(scaled > 0 && scaled < Infinity)) continue;
      counts[row]++;
      counts[column]++;
      if (scaled <= EXCESS) continue;
      weakness[row]++;
      weakness[column]++;
    }
    weakness[row] = scales[row] === Infinity ? 2 : weakness[row] / Math.max(1, counts[row]);
  }
  return weakness;
}

function scaleWeakRows(matrix: SparseMatrix, scales: Float64Array, weakness: Float64Array): void {
  const { rows: size, rowOffsets, columnIndices, values } = matrix;
  const weakRows: number[] = [];
  // Link 2k and link 2k + 1 are the ends of the k-th entry between two weak rows.
  const ends: number[] = [];
  const magnitudes: number[] = [];
  for (let row = 0; row < size; row++) {
    const isWeak = weakness[row] > 0;
    if (isWeak) weakRows.push(row);
    for (let entry = rowOffsets[row], end = rowOffsets[row + 1]; entry < end; entry++) {
      const column = columnIndices[entry];
      if ((!isWeak && weakness[column] === 0) || column === row || values[entry] === 0) continue;
      const magnitude = Math.abs(values[entry]);
      if (!isWeak) scales[column] = Math.min(scales[column], 1 / (magnitude * scales[row]));
      else if (weakness[column] === 0) scales[row] = Math.min(scales[row], 1 / (magnitude * scales[column]));
      else {
        ends.push(row, column);
        magnitudes.push(magnitude);
      }
    }
  }

  const links = groupByKey(ends, size);
  const settled = new Uint8Array(size);
  const queue = weakRows.filter((row) => scales[row] < Infinity).sort((a, b) => weakness[a] - weakness[b]);
  const settleQueue = () => {
    for (const row of queue) {
      settled[row] = 1;
      for (let index = links.offsets[row]; index < links.offsets[row + 1]; index++) {
        const other = ends[links.items[index] ^ 1];
        if (settled[other]) continue;
        if (scales[other] === Infinity) queue.push(other);
        scales[other] = Math.min(scales[other], 1 / (magnitudes[links.items[index] >> 1] * scales[row]), LARGEST);
      }
    }
    queue.length = 0;
  };
  settleQueue();
  // What is left has no path to any diagonal, so one row of each connected part is free to choose.
  for (const row of weakRows) {
    if (settled[row]) continue;
    const first = links.offsets[row];
    scales[row] = first < links.offsets[row + 1] ? 1 / Math.sqrt(magnitudes[links.items[first] >> 1]) : 1;
    queue.push(row);
    settleQueue();
  }
}
