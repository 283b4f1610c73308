import type { SparseMatrix } from "@fe/linalg";
import { StepFailure } from "@fe/model";
import { findColumn, type System } from "@fe/model/internal";

/** What makes the entries of a residual comparable, whatever their fields and units. */
export interface Scaling {
  /** For each free unknown, about the largest tangent entry of its row among unknowns of the same unit. */
  readonly stiffness: Float64Array;
  /** For each field, 1/√(typical stiffness). Force · weight and value / weight are both roots of an energy. */
  readonly weights: Float64Array;
  /** The largest weighted entry of a vector over all unknowns. */
  sizeOfForces(forces: Float64Array): number;
  sizeOfMotion(values: Float64Array): number;
}

/** In a matrix of more entries, a positive diagonal stands for the row of a motion. */
const MANY_ENTRIES = 300_000;

/**
 * Returns what scales a tangent on the free unknowns. The weights stay those of the first, or the `known` ones, so that
 * sizes compare over time.
 */
export function scalerOf(
  { model, reduction: { free } }: System,
  known?: Float64Array,
): (matrix: SparseMatrix) => Scaling {
  const { fields, fieldOf, isMotion } = model.unknowns;
  const firstLength = fields.findIndex(({ isLength }) => isLength);
  const unitOfField = fields.map(({ isLength }, f) => (isLength ? firstLength : f));
  const [units, motions] = [new Int32Array(free.length), new Uint8Array(free.length)];
  for (let i = 0; i < free.length; i++) {
    units[i] = unitOfField[fieldOf[free[i]]];
    motions[i] = isMotion(free[i]) ? 1 : 0;
  }
  let weights = known;
  const largest = (factors: Float64Array) => (vector: Float64Array) => {
    let most = 0;
    for (let i = 0; i < vector.length; i++) {
      const size = Math.abs(vector[i]) * factors[fieldOf[i]];
      if (!(size <= most)) most = Math.max(most, size);
    }
    return most;
  };
  return (matrix) => {
    if (!Number.isFinite(sumOf(matrix.values))) throw new StepFailure("the tangent is not finite");
    const stiffness = largestInRows(matrix, units, matrix.values.length > MANY_ENTRIES ? motions : undefined);
    weights ??= Float64Array.from(unitOfField, (unit) => weightOf(stiffness, units, unit));
    const roots = weights.map((weight) => weight && 1 / weight);
    return { stiffness, weights, sizeOfForces: largest(weights), sizeOfMotion: largest(roots) };
  };
}

/** The geometric mean is not swayed by a few very stiff springs. */
function weightOf(stiffness: Float64Array, units: Int32Array, unit: number): number {
  let [sum, positive, count] = [0, 0, 0];
  for (let i = 0; i < units.length; i++) {
    if (units[i] !== unit) continue;
    count++;
    if (!(stiffness[i] > 0)) continue;
    sum += Math.log(stiffness[i]);
    positive++;
  }
  return count && Math.exp(-sum / (2 * positive || 1));
}

function sumOf(values: Float64Array): number {
  let [even, odd] = [values.length % 2 === 1 ? values[0] : 0, 0];
  for (let k = values.length % 2; k < values.length; k += 2) {
    even += values[k];
    odd += values[k + 1];
  }
  return even + odd;
}

/** Among the entries whose row and column have one unit. Some rows may be flagged to go by their diagonal. */
function largestInRows(
  { rows, rowOffsets, columnIndices, values, symmetric }: SparseMatrix,
  units: Int32Array,
  byDiagonal?: Uint8Array,
) {
  const largest = new Float64Array(rows);
  for (let row = 0; row < rows; row++) {
    const unit = units[row];
    const end = rowOffsets[row + 1];
    let most = largest[row];
    let k = rowOffsets[row];
    if (byDiagonal?.[row]) {
      const at = findColumn(columnIndices, k, end, row);
      if (at >= 0 && values[at] > 0) {
        most = Math.max(most, values[at]);
        k = end;
      }
    }
    for (; k < end; k++) {
      const column = columnIndices[k];
      const size = Math.abs(values[k]);
      if (size > most && units[column] === unit) most = size;
      if (symmetric && size > largest[column] && units[column] === unit) largest[column] = size;
    }
    largest[row] = most;
  }
  return largest;
}
