// Lanczos's plain recurrence on four vectors at once, one in each lane of singles.
import { Doubles, Integers, Span } from "../../../../kernels/span";

type Lanes = Span<v128>;

/** Writes the entries of diag(scales) A diag(scales) as singles, with half of the diagonal, which is then used twice. */
export function roundScaled(
  rows: i32,
  offsets: Integers,
  columns: Integers,
  values: Doubles,
  scales: Doubles,
  singles: Span<f32>,
): void {
  for (let row = 0; row < rows; row++)
    for (let k = offsets[row], end = offsets[row + 1]; k < end; k++)
      singles[k] = ((columns[k] === row ? 0.5 : 1) * values[k] * scales[row] * scales[columns[k]]) as f32;
}

/**
 * Turns the vector before `present` into the one after it, for that upper triangle. `coefficients` has α and β, which come in
 * as those of the step before.
 */
export function stepRecurrence(
  rows: i32,
  offsets: Integers,
  columns: Integers,
  singles: Span<f32>,
  present: Lanes,
  other: Lanes,
  coefficients: Lanes,
): void {
  const back = f32x4.neg(coefficients[1]);
  for (let row = 0; row < rows; row++) other[row] = f32x4.mul(back, other[row]);
  let alpha = f32x4.splat(0);
  for (let row = 0; row < rows; row++) {
    const own = present[row];
    let sum = f32x4.splat(0);
    for (let k = offsets[row], end = offsets[row + 1]; k < end; k++) {
      const entry = v128.load32_splat(singles.at(k));
      const column = columns[k];
      sum = f32x4.add(sum, f32x4.mul(entry, present[column]));
      other[column] = f32x4.add(other[column], f32x4.mul(entry, own));
    }
    other[row] = f32x4.add(other[row], sum);
    alpha = f32x4.add(alpha, f32x4.mul(own, other[row]));
  }
  let squares = f32x4.splat(0);
  for (let row = 0; row < rows; row++) {
    other[row] = f32x4.sub(other[row], f32x4.mul(alpha, present[row]));
    squares = f32x4.add(squares, f32x4.mul(other[row], other[row]));
  }
  const beta = f32x4.sqrt(squares);
  for (let row = 0; row < rows; row++) other[row] = f32x4.div(other[row], beta);
  coefficients[0] = alpha;
  coefficients[1] = beta;
}
