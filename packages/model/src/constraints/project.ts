import type { SparseMatrix, SparsePattern } from "@fe/linalg";
import { findColumn, unionOf } from "../assembly/pattern.ts";

/** In place of its column: an unknown that no free one moves, and one that links tie to some. */
const [HELD, LINKED] = [-1, -2];

/**
 * Returns what turns a matrix K over all unknowns into Tᵀ K T over the `free` ones, for the basis T.
 * The result keeps its `columnIndices` while K keeps its own, and its values are overwritten by the next call.
 */
export function matrixProjector(basis: SparseMatrix, free: Int32Array): (matrix: SparseMatrix) => SparseMatrix {
  const columnOf = Int32Array.from({ length: basis.rows }, (_, i) =>
    basis.rowOffsets[i] === basis.rowOffsets[i + 1] ? HELD : LINKED,
  );
  for (let column = 0; column < free.length; column++) columnOf[free[column]] = column;
  let source: Int32Array | undefined;
  let target: SparseMatrix | undefined;
  let linked: readonly number[] = [];
  let runs: readonly number[] = [];
  return (matrix) => {
    if (!target || matrix.columnIndices !== source) {
      const split = splitPattern(matrix, columnOf, free.length);
      linked = split.linked;
      const pattern = linked.length > 0 ? unionOf(split.plain, linkedPattern(matrix, basis, linked)) : split.plain;
      target = { ...pattern, values: new Float64Array(pattern.columnIndices.length) };
      runs = linked.length > 0 ? movedRuns(split.runs, split.plain, pattern) : split.runs;
      source = matrix.columnIndices;
    }
    const { rowOffsets, columnIndices, values } = target;
    if (linked.length > 0) values.fill(0);
    copyRuns(runs, matrix.values, values);
    const used = linked.filter((_, n) => matrix.values[linked[n | 1]] !== 0);
    forEachProduct(matrix, basis, used, (row, column, value) => {
      if (value !== 0) values[findColumn(columnIndices, rowOffsets[row], rowOffsets[row + 1], column)] += value;
    });
    return { ...target };
  };
}

/**
 * The pattern between free unknowns, and the row and the index of each entry that has a linked one. Free unknowns keep
 * their order, so their entries come in `runs`, each with its start in the matrix, its start in that pattern, and its
 * length.
 */
function splitPattern(
  { rows, rowOffsets, columnIndices, symmetric }: SparsePattern,
  columnOf: Int32Array,
  size: number,
) {
  const [offsets, columns] = [new Int32Array(size + 1), new Int32Array(columnIndices.length)];
  const [linked, runs]: number[][] = [[], []];
  let count = 0;
  let start = 0;
  const skip = (from: number, to: number) => {
    if (from > start) runs.push(start, count - (from - start), from - start);
    start = to;
  };
  for (let i = 0; i < rows; i++) {
    const row = columnOf[i];
    const end = rowOffsets[i + 1];
    if (row === HELD) skip(rowOffsets[i], end);
    for (let k = rowOffsets[i]; row !== HELD && k < end; k++) {
      if (row >= 0) {
        const past = renumber(columnIndices, k, end, columnOf, columns, count - k);
        count += past - k;
        k = past;
        if (k === end) break;
      }
      skip(k, k + 1);
      if (columnOf[columnIndices[k]] !== HELD) linked.push(i, k);
    }
    if (row >= 0) offsets[row + 1] = count;
  }
  skip(columnIndices.length, 0);
  const plain = {
    rows: size,
    columns: size,
    rowOffsets: offsets,
    columnIndices: columns.subarray(0, count),
    symmetric,
  };
  return { plain, linked, runs };
}

/** Writes the columns of free unknowns, so far `ahead`, up to the first that is not free. Returns where that is. */
function renumber(from: Int32Array, start: number, end: number, columnOf: Int32Array, to: Int32Array, ahead: number) {
  for (let k = start; k < end; k++) {
    const column = columnOf[from[k]];
    if (column < 0) return k;
    to[k + ahead] = column;
  }
  return end;
}

/** The same runs, into a pattern that has further entries. */
function movedRuns(runs: readonly number[], plain: SparsePattern, wider: SparsePattern): number[] {
  const moved: number[] = [];
  for (let n = 0, row = 0, at = 0; n < runs.length; n += 3) {
    for (let k = runs[n + 1], source = runs[n]; k < runs[n + 1] + runs[n + 2]; k++, source++, at++) {
      const before = at;
      while (plain.rowOffsets[row + 1] <= k) at = wider.rowOffsets[++row];
      while (wider.columnIndices[at] < plain.columnIndices[k]) at++;
      if (at === before && source > runs[n]) moved[moved.length - 1]++;
      else moved.push(source, at, 1);
    }
  }
  return moved;
}

function copyRuns(runs: readonly number[], source: Float64Array, target: Float64Array): void {
  for (let n = 0; n < runs.length; n += 3) {
    const from = runs[n];
    const to = runs[n + 1];
    const length = runs[n + 2];
    if (length > 64) target.set(source.subarray(from, from + length), to);
    else for (let k = 0; k < length; k++) target[to + k] = source[from + k];
  }
}

/** Visits every product T[i, row] · K[i, j] · T[j, column] of the `linked` entries that the result stores. */
function forEachProduct(
  { columnIndices, values, symmetric }: SparseMatrix,
  { rowOffsets: starts, columnIndices: frees, values: weights }: SparseMatrix,
  linked: readonly number[],
  visit: (row: number, column: number, value: number) => void,
) {
  for (let n = 0; n < linked.length; n += 2) {
    const i = linked[n];
    const k = linked[n + 1];
    const j = columnIndices[k];
    for (let p = starts[i]; p < starts[i + 1]; p++) {
      const row = frees[p];
      for (let q = starts[j]; q < starts[j + 1]; q++) {
        const column = frees[q];
        const value = weights[p] * values[k] * weights[q];
        if (!symmetric || row <= column) visit(row, column, value);
        // A stored entry off the diagonal stands for its mirror image too.
        if (symmetric && i !== j && column <= row) visit(column, row, value);
      }
    }
  }
}

function linkedPattern(matrix: SparseMatrix, basis: SparseMatrix, linked: readonly number[]): SparsePattern {
  const size = basis.columns;
  const starts = new Int32Array(size + 1);
  forEachProduct(matrix, basis, linked, (row) => starts[row + 1]++);
  for (let row = 0; row < size; row++) starts[row + 1] += starts[row];
  const columns = new Int32Array(starts[size]);
  const next = starts.slice(0, size);
  forEachProduct(matrix, basis, linked, (row, column) => {
    columns[next[row]++] = column;
  });

  const rowOffsets = new Int32Array(size + 1);
  let end = 0;
  for (let row = 0; row < size; row++) {
    columns.subarray(starts[row], starts[row + 1]).sort();
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      if (end === rowOffsets[row] || columns[end - 1] !== columns[k]) columns[end++] = columns[k];
    }
    rowOffsets[row + 1] = end;
  }
  return {
    rows: size,
    columns: size,
    rowOffsets,
    columnIndices: columns.subarray(0, end),
    symmetric: matrix.symmetric,
  };
}
