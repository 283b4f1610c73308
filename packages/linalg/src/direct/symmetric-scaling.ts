import { groupByKey, sequence } from "../matrix/offsets.ts";
import type { SparseMatrix } from "../sparse-matrix.ts";

/**
 * In a definite matrix, |aᵢⱼ| ≤ √(aᵢᵢ aⱼⱼ). An entry well beyond that shows that one of its diagonals is no measure.
 */
const EXCESS = 2;
/** Along a chain of rows without diagonals, scales can grow geometrically; this keeps their products finite. */
const LARGEST = 2 ** 500;
const SMOOTHING_SWEEPS = 20;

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

/** The entries between weak rows: the k-th has the size `magnitudes[k]`, and joins `ends[2k]` to `ends[2k + 1]`. */
interface Links {
  readonly ends: number[];
  readonly magnitudes: number[];
}

function scaleWeakRows(matrix: SparseMatrix, scales: Float64Array, weakness: Float64Array): void {
  const links = boundByStrongRows(matrix, scales, weakness);
  const bounds = scales.slice();
  const weakRows = Array.from(sequence(matrix.rows).filter((row) => weakness[row] > 0));
  weakRows.sort((a, b) => weakness[a] - weakness[b]);
  settleInTurn(weakRows, links, scales);
  if (links.ends.length > 0) smooth(weakRows, links, bounds, scales);
}

function boundByStrongRows(matrix: SparseMatrix, scales: Float64Array, weakness: Float64Array): Links {
  const { rows, rowOffsets, columnIndices, values } = matrix;
  const links: Links = { ends: [], magnitudes: [] };
  for (let row = 0; row < rows; row++) {
    const isWeak = weakness[row] > 0;
    for (let entry = rowOffsets[row], end = rowOffsets[row + 1]; entry < end; entry++) {
      const column = columnIndices[entry];
      if ((!isWeak && weakness[column] === 0) || column === row || values[entry] === 0) continue;
      const magnitude = Math.abs(values[entry]);
      if (!isWeak) scales[column] = Math.min(scales[column], 1 / (magnitude * scales[row]));
      else if (weakness[column] === 0) scales[row] = Math.min(scales[row], 1 / (magnitude * scales[column]));
      else {
        links.ends.push(row, column);
        links.magnitudes.push(magnitude);
      }
    }
  }
  return links;
}

/** Each row keeps its bound, and tightens those of its neighbours. A row without a bound waits until it has one. */
function settleInTurn(weakRows: number[], { ends, magnitudes }: Links, scales: Float64Array): void {
  const { offsets, items } = groupByKey(ends, scales.length);
  const settled = new Uint8Array(scales.length);
  const settle = (queue: number[]) => {
    for (const row of queue) {
      settled[row] = 1;
      for (let index = offsets[row]; index < offsets[row + 1]; index++) {
        const other = ends[items[index] ^ 1];
        if (settled[other]) continue;
        if (scales[other] === Infinity) queue.push(other);
        const bound = 1 / (magnitudes[items[index] >> 1] * scales[row]);
        scales[other] = clamp(Math.min(scales[other], bound));
      }
    }
  };
  settle(weakRows.filter((row) => scales[row] < Infinity));
  const logarithms = new Float64Array(scales.length);
  const signs = new Int8Array(scales.length);
  /**
   * In a part without any diagonal, making the links of a spanning tree 1 leaves log sᵢ = logarithmsᵢ + signsᵢ t. Links
   * between equal signs close odd cycles, which fix t. Without those, every t gives the same scaled matrix.
   */
  const firstScale = (seed: number) => {
    const queue = [seed];
    signs[seed] = 1;
    let sum = 0;
    let count = 0;
    for (const row of queue) {
      for (let index = offsets[row]; index < offsets[row + 1]; index++) {
        const other = ends[items[index] ^ 1];
        const logarithm = logarithms[row] + Math.log(magnitudes[items[index] >> 1]);
        if (signs[other] === 0) {
          signs[other] = -signs[row];
          logarithms[other] = -logarithm;
          queue.push(other);
        } else if (signs[other] === signs[row]) {
          sum -= (signs[row] * (logarithm + logarithms[other])) / 2;
          count++;
        }
      }
    }
    if (count > 0) return clamp(Math.exp(sum / count));
    return queue.length > 1 ? Math.exp(logarithms[queue[1]] / 2) : 1;
  };
  for (const row of weakRows) {
    if (settled[row]) continue;
    scales[row] = firstScale(row);
    settle([row]);
  }
}

function clamp(scale: number): number {
  return Math.max(1 / LARGEST, Math.min(scale, LARGEST));
}

/** Settling in turn lets one chance entry decide each scale. Moving the rows' norms towards 1 gives all a say. */
function smooth(weakRows: number[], { ends, magnitudes }: Links, bounds: Float64Array, scales: Float64Array): void {
  const squares = new Float64Array(scales.length);
  for (let sweep = 0; sweep < SMOOTHING_SWEEPS; sweep++) {
    for (const row of weakRows) squares[row] = (scales[row] / bounds[row]) ** 2;
    for (let link = 0; link < magnitudes.length; link++) {
      const square = (scales[ends[2 * link]] * magnitudes[link] * scales[ends[2 * link + 1]]) ** 2;
      squares[ends[2 * link]] += square;
      squares[ends[2 * link + 1]] += square;
    }
    for (const row of weakRows) if (squares[row] > 0) scales[row] /= Math.sqrt(Math.sqrt(squares[row]));
  }
}
