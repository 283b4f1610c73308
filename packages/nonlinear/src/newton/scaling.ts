import type { SparseMatrix } from "@fe/linalg";
import { StepFailure, type System } from "@fe/model";

/** What makes the entries of a residual comparable, whatever their fields and units. */
export interface Scaling {
  /** For each free unknown, the largest tangent entry of its row among unknowns of the same unit. */
  readonly stiffness: Float64Array;
  /** For each field, 1/√(typical stiffness). Force · weight and value / weight are both roots of an energy. */
  readonly weights: Float64Array;
  /** The largest weighted entry of a vector over all unknowns. */
  sizeOfForces(forces: Float64Array): number;
  sizeOfMotion(values: Float64Array): number;
}

/** `matrix` is the tangent on the free unknowns. The weights stay those of the first, so that sizes compare over time. */
export function scalingOf({ model, reduction }: System, matrix: SparseMatrix, earlier?: Scaling): Scaling {
  const { fields, fieldOf } = model.unknowns;
  const firstLength = fields.findIndex(({ isLength }) => isLength);
  const unitOfField = fields.map(({ isLength }, f) => (isLength ? firstLength : f));
  const units = reduction.free.map((unknown) => unitOfField[fieldOf[unknown]]);

  const stiffness = largestInRows(matrix, units);
  const weights =
    earlier?.weights ??
    Float64Array.from(unitOfField, (unit) => weightOf(stiffness.filter((_, i) => units[i] === unit)));
  const largest = (factors: Float64Array) => (vector: Float64Array) => {
    let most = 0;
    for (let i = 0; i < vector.length; i++) most = Math.max(most, Math.abs(vector[i]) * factors[fieldOf[i]]);
    return most;
  };
  const roots = weights.map((weight) => weight && 1 / weight);
  return { stiffness, weights, sizeOfForces: largest(weights), sizeOfMotion: largest(roots) };
}

/** The geometric mean is not swayed by a few very stiff springs. */
function weightOf(stiffness: Float64Array): number {
  const logarithms = stiffness.filter((k) => k > 0).map(Math.log);
  return stiffness.length && Math.exp(-logarithms.reduce((sum, value) => sum + value / logarithms.length, 0) / 2);
}

/** Among the entries whose row and column have one unit. Throws a StepFailure if any entry is not finite. */
function largestInRows({ rows, rowOffsets, columnIndices, values, symmetric }: SparseMatrix, units: Int32Array) {
  const largest = new Float64Array(rows);
  for (let row = 0; row < rows; row++) {
    const unit = units[row];
    let most = largest[row];
    let sum = 0;
    for (let k = rowOffsets[row], end = rowOffsets[row + 1]; k < end; k++) {
      const column = columnIndices[k];
      const size = Math.abs(values[k]);
      sum += size;
      if (size > most && units[column] === unit) most = size;
      if (symmetric && size > largest[column] && units[column] === unit) largest[column] = size;
    }
    if (!Number.isFinite(sum)) throw new StepFailure("the tangent is not finite");
    largest[row] = most;
  }
  return largest;
}
