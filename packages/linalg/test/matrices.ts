import { fromTriplets, type SparseMatrix } from "../src/index.ts";

export type Entry = [row: number, column: number, value: number];

/** Uniform on [0, 1), and the same for the same seed. */
export function randomNumbers(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  };
}

export function randomVector(length: number, seed: number): Float64Array {
  const random = randomNumbers(seed);
  return Float64Array.from({ length }, () => 2 * random() - 1);
}

export function fromEntries(size: number, entries: Entry[], symmetric: boolean, columns = size): SparseMatrix {
  const [rowIndices, columnIndices, values] = [0, 1, 2].map((part) => entries.map((entry) => entry[part]));
  return fromTriplets({ rows: size, columns, rowIndices, columnIndices, values, symmetric });
}

/** The stored entries. */
export function entriesOf({ rows, rowOffsets, columnIndices, values }: SparseMatrix): Entry[] {
  const entries: Entry[] = [];
  for (let row = 0; row < rows; row++) {
    for (let entry = rowOffsets[row]; entry < rowOffsets[row + 1]; entry++) {
      entries.push([row, columnIndices[entry], values[entry]]);
    }
  }
  return entries;
}

/** The same matrix with both triangles stored. */
export function unsymmetric(matrix: SparseMatrix): SparseMatrix {
  if (!matrix.symmetric) return matrix;
  const entries = entriesOf(matrix);
  const mirrored = entries.filter(([row, column]) => row !== column).map(([i, j, value]): Entry => [j, i, value]);
  return fromEntries(matrix.rows, entries.concat(mirrored), false);
}

export function dense(matrix: SparseMatrix): number[][] {
  const rows = Array.from({ length: matrix.rows }, () => new Array<number>(matrix.columns).fill(0));
  for (const [row, column, value] of entriesOf(unsymmetric(matrix))) rows[row][column] = value;
  return rows;
}

export function randomMatrix(size: number, perRow: number, symmetric: boolean, seed: number): SparseMatrix {
  const random = randomNumbers(seed);
  const index = () => Math.floor(size * random());
  const entries = Array.from({ length: Math.ceil(size * perRow) }, (): Entry => [index(), index(), 2 * random() - 1]);
  return fromEntries(size, entries, symmetric);
}

/** The seven-point Laplacian of a box with zero boundary values, minus `shift` times the identity. */
export function laplacian(nx: number, ny: number, nz: number, shift = 0): SparseMatrix {
  const entries: Entry[] = [];
  for (let point = 0; point < nx * ny * nz; point++) {
    entries.push([point, point, 6 - shift]);
    if (point % nx > 0) entries.push([point, point - 1, -1]);
    if (Math.floor(point / nx) % ny > 0) entries.push([point, point - nx, -1]);
    if (point >= nx * ny) entries.push([point, point - nx * ny, -1]);
  }
  return fromEntries(nx * ny * nz, entries, true);
}

/** A free, fully braced lattice of bars with random stiffness. Its null space is the six rigid motions. */
export function truss(nx: number, ny: number, nz: number, seed = 1): SparseMatrix {
  const random = randomNumbers(seed);
  const entries: Entry[] = [];
  for (let node = 0; node < nx * ny * nz; node++) {
    const at = [node % nx, Math.floor(node / nx) % ny, Math.floor(node / (nx * ny))];
    for (let code = 14; code < 27; code++) {
      const step = [(code % 3) - 1, (Math.floor(code / 3) % 3) - 1, Math.floor(code / 9) - 1];
      if ([nx, ny, nz].some((count, axis) => at[axis] + step[axis] < 0 || at[axis] + step[axis] >= count)) continue;
      const other = node + step[0] + nx * (step[1] + ny * step[2]);
      const stiffness = 0.5 + random();
      for (let i = 0; i < 3; i++) {
        for (let j = 0; j < 3; j++) {
          const value = stiffness * step[i] * step[j];
          entries.push([3 * node + i, 3 * other + j, -value]);
          if (i <= j) entries.push([3 * node + i, 3 * node + j, value], [3 * other + i, 3 * other + j, value]);
        }
      }
    }
  }
  return fromEntries(3 * nx * ny * nz, entries, true);
}

/** diag(rowUnits) A diag(columnUnits). */
export function inUnits(matrix: SparseMatrix, rowUnits: Float64Array, columnUnits = rowUnits): SparseMatrix {
  const values = Float64Array.from(entriesOf(matrix), ([i, j, value]) => rowUnits[i] * value * columnUnits[j]);
  return { ...matrix, values };
}

export function largest(vector: Float64Array): number {
  return vector.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** The largest difference, relative to the largest expected entry. */
export function relativeError(actual: Float64Array, expected: Float64Array): number {
  if (actual.length !== expected.length) return Infinity;
  return largest(actual.map((value, index) => value - expected[index])) / (largest(expected) || 1);
}
