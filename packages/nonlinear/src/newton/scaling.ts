import type { SparseMatrix } from "@fe/linalg";
import type { System } from "@fe/model";

/** What makes the entries of a residual comparable, whatever their fields and units. */
export interface Scaling {
  /** For each free unknown, the largest tangent entry of its row among unknowns of the same unit. */
  readonly stiffness: Float64Array;
  /** For each field, 1/√(typical stiffness). Force · weight and value / weight are both roots of an energy. */
  readonly weights: Float64Array;
}

/** `matrix` is the tangent on the free unknowns. */
export function scalingOf({ model, reduction }: System, matrix: SparseMatrix): Scaling {
  const { fields, fieldOf } = model.unknowns;
  const firstLength = fields.findIndex(({ isLength }) => isLength);
  const unitOfField = fields.map(({ isLength }, f) => (isLength ? firstLength : f));
  const units = reduction.free.map((unknown) => unitOfField[fieldOf[unknown]]);

  const { rowOffsets, columnIndices, values, symmetric } = matrix;
  const stiffness = new Float64Array(matrix.rows);
  for (let row = 0; row < matrix.rows; row++) {
    for (let k = rowOffsets[row]; k < rowOffsets[row + 1]; k++) {
      const column = columnIndices[k];
      const size = units[column] === units[row] ? Math.abs(values[k]) : 0;
      if (size > stiffness[row]) stiffness[row] = size;
      if (symmetric && size > stiffness[column]) stiffness[column] = size;
    }
  }

  // The geometric mean is not swayed by a few very stiff springs.
  const logarithms = new Float64Array(fields.length);
  const counts = new Float64Array(fields.length);
  stiffness.forEach((k, i) => {
    logarithms[units[i]] += k > 0 ? Math.log(k) : 0;
    counts[units[i]] += k > 0 ? 1 : 0;
  });
  const weights = Float64Array.from(unitOfField, (unit) =>
    counts[unit] ? Math.exp(-logarithms[unit] / counts[unit] / 2) : 0,
  );
  return { stiffness, weights };
}
