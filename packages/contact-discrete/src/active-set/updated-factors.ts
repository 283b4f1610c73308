/**
 * The factors L D U of a dense matrix that gains and loses one row and column at a time, each at the price of a product
 * with a vector. It does not pivot, so the matrix should be close to positive definite.
 */
export class UpdatedFactors {
  /** The rows of L and the columns of U, without their unit diagonal. */
  private readonly lower: Float64Array[] = [];
  private readonly upper: Float64Array[] = [];
  private readonly pivots: number[] = [];

  /** What a new last row and column would add to the factors. Its pivot is the Schur complement of `diagonal`. */
  border(row: Float64Array, column: Float64Array, diagonal: number): Border {
    const { pivots } = this;
    const [lower, upper] = [forward(this.upper, row), forward(this.lower, column)];
    let pivot = diagonal;
    for (let i = 0; i < pivots.length; i++) {
      lower[i] /= pivots[i];
      pivot -= lower[i] * upper[i];
      upper[i] /= pivots[i];
    }
    return { lower, upper, pivot };
  }

  append({ lower, upper, pivot }: Border): void {
    this.lower.push(lower);
    this.upper.push(upper);
    this.pivots.push(pivot);
  }

  /** Removes a row and its column, which adds a matrix of rank one to what follows them (Bennett's update). */
  remove(k: number): void {
    const { lower, upper, pivots } = this;
    const count = pivots.length;
    const [p, q, toLower, toUpper] = [0, 1, 2, 3].map(() => new Float64Array(count));
    let alpha = pivots[k];
    for (let i = k + 1; i < count; i++) {
      const [row, column] = [lower[i], upper[i]];
      let x = row[k],
        y = column[k];
      for (let j = k + 1; j < i; j++) {
        x -= p[j] * row[j];
        y -= q[j] * column[j];
        row[j - 1] = row[j] + toLower[j] * x;
        column[j - 1] = column[j] + toUpper[j] * y;
      }
      const pivot = pivots[i] + alpha * x * y;
      [p[i], q[i], toLower[i], toUpper[i]] = [x, y, (alpha * y) / pivot, (alpha * x) / pivot];
      alpha *= pivots[i] / pivot;
      pivots[i] = pivot;
    }
    for (const list of [lower, upper, pivots]) list.splice(k, 1);
  }

  solve(rightSide: Float64Array): Float64Array {
    return this.backward(forward(this.lower, rightSide).map((value, i) => value / this.pivots[i]));
  }

  /** Solves U x = b. For the `upper` of a border, that is the solution for its column. */
  backward(rightSide: Float64Array): Float64Array {
    const x = rightSide.slice();
    for (let i = x.length - 1; i > 0; i--) {
      const column = this.upper[i];
      const value = x[i];
      for (let j = 0; j < i; j++) x[j] -= column[j] * value;
    }
    return x;
  }
}

export interface Border {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly pivot: number;
}

function forward(rows: readonly Float64Array[], rightSide: Float64Array): Float64Array {
  const x = rightSide.slice();
  for (let i = 1; i < x.length; i++) {
    const row = rows[i];
    let sum = x[i];
    for (let j = 0; j < i; j++) sum -= row[j] * x[j];
    x[i] = sum;
  }
  return x;
}
