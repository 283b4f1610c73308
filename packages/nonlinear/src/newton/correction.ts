import { type Factorization, multiply, multiplyTransposed, type SparseMatrix } from "@fe/linalg";
import { addScaled, type Compliance, type Inequalities } from "@fe/model";
import type { Conditions } from "./conditions.ts";

/**
 * Corrects a Newton increment so that the linearised inequalities hold, and hands the terms their new forces.
 * `increment`, over all unknowns, is changed in place.
 */
export function correct(
  conditions: Conditions,
  factors: Factorization,
  basis: SparseMatrix,
  increment: Float64Array,
): void {
  const { rows, sources, algorithm } = conditions;
  const openings = new Map<Inequalities, Float64Array>();
  const gaps = Float64Array.from(sources, ({ set, index }) => {
    const opening = openings.get(set) ?? multiply(set.rows, increment);
    openings.set(set, opening);
    return set.gaps[index] + opening[index];
  });
  const forces = Float64Array.from(sources, ({ set, index }) => set.forces[index]);
  const deepest = gaps.reduce((most, gap) => Math.max(most, -gap), 0);
  const tolerances = Float64Array.from(sources, ({ set, index }) => set.resolution[index] / 2 + 1e-12 * deepest);

  const found = algorithm.solve({ gaps, forces, tolerances, compliance: complianceOf(rows, factors) });
  for (const [i, { set, index }] of sources.entries()) set.forces[index] = found[i];
  const change = multiplyTransposed(
    rows,
    found.map((force, i) => force - forces[i]),
  );
  addScaled(increment, 1, multiply(basis, factors.solve(change, { refine: false })));
}

/** Only the unknowns that the rows touch are solved for, which spares the solver most of its tree. */
function complianceOf(rows: SparseMatrix, factors: Factorization): Compliance {
  const touched = Int32Array.from(new Set(rows.columnIndices)).sort();
  const places = new Map(Array.from(touched, (column, place) => [column, place]));
  const columnIndices = rows.columnIndices.map((column) => places.get(column) ?? 0);
  const compact = { ...rows, columns: touched.length, columnIndices };
  return {
    columns(indices) {
      const motions = factors.solveSparse(someRows(rows, indices), touched);
      return indices.map((_, k) => multiply(compact, motions.subarray(k * touched.length, (k + 1) * touched.length)));
    },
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
