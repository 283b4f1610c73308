/**
 * A number that knows its derivatives by a few unknowns. Equations written in such numbers come with their exact
 * tangent, so a contact formulation states only its residual.
 */
export class Dual {
  /** `slopes` may end early: the derivatives after it are zero. */
  constructor(
    readonly value: number,
    readonly slopes: readonly number[] = NONE,
  ) {}

  plus(other: Operand): Dual {
    return chain(this.value + numberOf(other), [this, other], [1, 1]);
  }

  minus(other: Operand): Dual {
    return chain(this.value - numberOf(other), [this, other], [1, -1]);
  }

  times(other: Operand): Dual {
    return chain(this.value * numberOf(other), [this, other], [numberOf(other), this.value]);
  }

  over(other: Operand): Dual {
    const divisor = numberOf(other);
    return chain(this.value / divisor, [this, other], [1 / divisor, -this.value / divisor ** 2]);
  }

  power(exponent: number): Dual {
    return chain(this.value ** exponent, [this], [exponent * this.value ** (exponent - 1)]);
  }

  /** The same derivatives, at another value. */
  at(value: number): Dual {
    return new Dual(value, this.slopes);
  }
}

export type Operand = Dual | number;
export type Operands = readonly Operand[];

const NONE: readonly number[] = [];

export function numberOf(operand: Operand): number {
  return typeof operand === "number" ? operand : operand.value;
}

/** The chain rule: a value, from its partial derivatives by each of some operands. */
export function chain(value: number, operands: Operands, partials: ArrayLike<number>): Dual {
  let slopes: number[] | undefined;
  for (let k = 0; k < operands.length; k++) {
    const operand = operands[k];
    const partial = partials[k];
    if (typeof operand === "number" || partial === 0 || operand.slopes.length === 0) continue;
    const source = operand.slopes;
    slopes ??= [];
    const shared = Math.min(slopes.length, source.length);
    for (let i = 0; i < shared; i++) slopes[i] += partial * source[i];
    for (let i = shared; i < source.length; i++) slopes.push(partial * source[i]);
  }
  return new Dual(value, slopes);
}

/** Σ a[k] · b[k] */
export function inner(a: Operands, b: Operands): Dual {
  const [operands, partials]: [Operand[], number[]] = [[], []];
  let value = 0;
  for (let k = 0; k < a.length; k++) {
    value += numberOf(a[k]) * numberOf(b[k]);
    operands.push(a[k], b[k]);
    partials.push(numberOf(b[k]), numberOf(a[k]));
  }
  return chain(value, operands, partials);
}

/** Σ weights[k] · vectors[k], for vectors of three. */
export function blend(weights: Operands, vectors: readonly Operands[]): Dual[] {
  return [0, 1, 2].map((i) =>
    inner(
      weights,
      vectors.map((vector) => vector[i]),
    ),
  );
}

export function vectorProduct(a: Operands, b: Operands): Dual[] {
  return [1, 2, 0].map((j) => {
    const k = (j + 1) % 3;
    const [aj, ak, bj, bk] = [a[j], a[k], b[j], b[k]].map(numberOf);
    return chain(aj * bk - ak * bj, [a[j], a[k], b[j], b[k]], [bk, -bj, -ak, aj]);
  });
}

/** The unit vector along a vector, or against it if `sign` is −1. */
export function normalised(vector: Operands, sign = 1): Dual[] {
  return blend([inner(vector, vector).power(-0.5).times(sign)], [vector]);
}
