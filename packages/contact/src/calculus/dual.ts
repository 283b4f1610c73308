/**
 * A number that knows its derivatives by a few unknowns. Equations written in such numbers come with their exact
 * tangent, so a contact formulation states only its residual.
 */
export class Dual {
  /** `slopes[k]` is the derivative by the unknown in slot `first + k`. All others are zero. */
  constructor(
    readonly value: number,
    readonly slopes: readonly number[] = NONE,
    readonly first = 0,
  ) {}

  plus(other: Operand): Dual {
    return this.with(other, this.value + numberOf(other), 1, 1);
  }

  minus(other: Operand): Dual {
    return this.with(other, this.value - numberOf(other), 1, -1);
  }

  times(other: Operand): Dual {
    const factor = numberOf(other);
    return this.with(other, this.value * factor, factor, this.value);
  }

  over(other: Operand): Dual {
    const divisor = numberOf(other);
    return this.with(other, this.value / divisor, 1 / divisor, -this.value / (divisor * divisor));
  }

  power(exponent: number): Dual {
    return chain(this.value ** exponent, [this], [exponent * this.value ** (exponent - 1)]);
  }

  /** The same derivatives, at another value. */
  at(value: number): Dual {
    return new Dual(value, this.slopes, this.first);
  }

  /** The chain rule for two operands. */
  private with(other: Operand, value: number, byThis: number, byOther: number): Dual {
    gather(this, byThis);
    gather(other, byOther);
    return gathered(value);
  }
}

/** A plain number is a constant. */
export type Operand = Dual | number;
/** A vector, or a list of weights. */
export type Operands = readonly Operand[];

/** Of the same kind as all other slopes, which keeps the loops over them fast. */
const NONE: readonly number[] = [0.5].slice(1);

export function numberOf(operand: Operand): number {
  return typeof operand === "number" ? operand : operand.value;
}

// Every operation sums its slopes here, so that it allocates only its result. Outside `low` to `high` all is zero.
let sums = new Float64Array(256);
let [low, high] = [sums.length, 0];

function gather(operand: Operand, partial: number): void {
  if (typeof operand === "number" || partial === 0) return;
  const { slopes, first } = operand;
  const count = slopes.length;
  if (count === 0) return;
  if (first + count > sums.length) {
    const grown = new Float64Array(2 * (first + count));
    grown.set(sums);
    sums = grown;
  }
  const target = sums;
  for (let k = 0; k < count; k++) target[first + k] += partial * slopes[k];
  if (high === 0 || first < low) low = first;
  if (first + count > high) high = first + count;
}

function gathered(value: number): Dual {
  if (high === 0) return new Dual(value, NONE, 0);
  const [source, first] = [sums, low];
  const slopes = blank(high - first);
  for (let k = 0; k < slopes.length; k++) {
    slopes[k] = source[first + k];
    source[first + k] = 0;
  }
  high = 0;
  return new Dual(value, slopes, first);
}

const BLANKS: number[][] = [];

/** An array to be overwritten. Copying one that holds fractions is the engine's fastest way to an array of doubles. */
export function blank(length: number): number[] {
  BLANKS[length] ??= Array.from({ length }, () => 0.5);
  return BLANKS[length].slice();
}

/** The chain rule: a value, from its partial derivatives by each of some operands. */
export function chain(value: number, operands: Operands, partials: ArrayLike<number>): Dual {
  for (let k = 0; k < operands.length; k++) gather(operands[k], partials[k]);
  return gathered(value);
}

function gatherProduct(a: Operand, b: Operand, sign: number): number {
  const first = numberOf(a);
  const second = numberOf(b);
  gather(a, sign * second);
  gather(b, sign * first);
  return sign * first * second;
}

/** Σ a[k] · b[k] */
export function inner(a: Operands, b: Operands): Dual {
  let value = 0;
  for (let k = 0; k < a.length; k++) value += gatherProduct(a[k], b[k], 1);
  return gathered(value);
}

/** Σ weights[k] · vectors[k], for vectors of three. */
export function blend(weights: Operands, vectors: readonly Operands[]): Dual[] {
  const sum: Dual[] = [];
  for (let i = 0; i < 3; i++) {
    let value = 0;
    for (let k = 0; k < weights.length; k++) value += gatherProduct(weights[k], vectors[k][i], 1);
    sum.push(gathered(value));
  }
  return sum;
}

export function vectorProduct(a: Operands, b: Operands): Dual[] {
  const minor = (j: number, k: number) => gathered(gatherProduct(a[j], b[k], 1) + gatherProduct(a[k], b[j], -1));
  return [minor(1, 2), minor(2, 0), minor(0, 1)];
}

/** The unit vector along a vector, or against it if `sign` is −1. */
export function normalised(vector: Operands, sign = 1): Dual[] {
  const square = inner(vector, vector);
  const scale = sign / Math.sqrt(square.value);
  return blend([chain(scale, [square], [(-0.5 * scale) / square.value])], [vector]);
}
