import { multiply, multiplyTransposed, type SparseMatrix } from "@fe/linalg";
import type { Compliance } from "@fe/model";
import { type Conditions, localCompliances } from "./conditions.ts";
import type { Linearisation } from "./linearisation.ts";

/** Only the unknowns that the rows touch are solved for, which spares the solver most of its tree. */
export function complianceOf(conditions: Conditions, { factors, stiffness, looseModes }: Linearisation): Compliance {
  const { rows, effects, sources } = conditions;
  const softness = (index: number) => sources[index].set.softness ?? 0;
  const touched = Int32Array.from(new Set(rows.columnIndices)).sort();
  const places = new Map(Array.from(touched, (column, place) => [column, place]));
  const columnIndices = rows.columnIndices.map((column) => places.get(column) ?? 0);
  const compact = { ...rows, columns: touched.length, columnIndices };
  const known: Float64Array[] = [];
  return {
    columns(indices) {
      const missing = indices.filter((index) => !known[index]);
      const motions = factors.solveSparse(someRows(effects, missing), touched);
      for (const [k, index] of missing.entries()) {
        known[index] = multiply(compact, motions.subarray(k * touched.length, (k + 1) * touched.length));
        known[index][index] += softness(index);
      }
      return indices.map((index) => known[index]);
    },
    times(forces) {
      const motion = factors.solve(multiplyTransposed(effects, forces), { refine: false });
      return multiply(rows, motion).map((opening, index) => opening + softness(index) * forces[index]);
    },
    local: localCompliances(conditions, stiffness),
    loose: looseModes().map((mode) => multiply(rows, mode)),
  };
}

function someRows(matrix: SparseMatrix, indices: readonly number[]): SparseMatrix {
  const rowOffsets = new Int32Array(indices.length + 1);
  const entries: number[] = [];
  indices.forEach((row, i) => {
    for (let k = matrix.rowOffsets[row]; k < matrix.rowOffsets[row + 1]; k++) entries.push(k);
    rowOffsets[i + 1] = entries.length;
  });
  const columnIndices = Int32Array.from(entries, (k) => matrix.columnIndices[k]);
  return {
    ...matrix,
    rows: indices.length,
    rowOffsets,
    columnIndices,
    values: Float64Array.from(entries, (k) => matrix.values[k]),
  };
}
