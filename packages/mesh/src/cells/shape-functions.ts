import type { BasisFunction, Monomial } from "./family.ts";

/** Writes values at the reference point `xi` into the start of `out`, and allocates nothing. */
export type Evaluator = (xi: ArrayLike<number>, out: Float64Array) => void;

type Polynomial = readonly { readonly coefficient: number; readonly powers: Monomial }[];

/** The nodal basis of a space, with its first and second derivatives. See `FamilyDefinition` for `rational`. */
export function shapeFunctions(
  nodes: readonly (readonly number[])[],
  space: readonly BasisFunction[],
  rational: boolean,
): { shape: Evaluator; gradient: Evaluator; hessian: Evaluator } {
  const dimension = nodes[0].length;
  const basis = space.map((sum) => sum.map((powers) => ({ coefficient: 1, powers })));
  const evaluateBasis = compile(basis, dimension, rational);
  const vandermonde = nodes.map((node) => {
    const row = new Float64Array(space.length);
    evaluateBasis(node, row);
    return [...row];
  });
  const inverse = invert(vandermonde);
  const shapes = nodes.map((_, a) =>
    space.flatMap((sum, b) =>
      Math.abs(inverse[b][a]) < 1e-12 ? [] : sum.map((powers) => ({ coefficient: inverse[b][a], powers })),
    ),
  );
  const derivatives = (polynomial: Polynomial) =>
    nodes[0].map((_, axis) => differentiate(polynomial, axis, rational && axis === 2 ? -1 : 1));
  const gradients = shapes.flatMap(derivatives);
  let hessian: Evaluator | undefined;
  return {
    shape: compile(shapes, dimension, rational),
    gradient: compile(gradients, dimension, rational),
    // Most runs never ask a volume for it, and it is the largest table by far.
    hessian(xi, out) {
      hessian ??= compile(gradients.flatMap(derivatives), dimension, rational);
      hessian(xi, out);
    },
  };
}

function differentiate(polynomial: Polynomial, axis: number, sign: number): Polynomial {
  return polynomial
    .filter(({ powers }) => powers[axis] !== 0)
    .map(({ coefficient, powers }) => {
      const lowered: [number, number, number] = [...powers];
      lowered[axis]--;
      return { coefficient: sign * coefficient * powers[axis], powers: lowered };
    });
}

/** Flattens polynomials into a sparse matrix, which multiplies the values of their distinct monomials. */
function compile(polynomials: readonly Polynomial[], dimension: number, rational: boolean): Evaluator {
  const terms = polynomials.flat();
  const distinct = new Map(terms.map(({ powers }) => [powers.join(), powers]));
  const keys = [...distinct.keys()];
  const powers = Int8Array.from([...distinct.values()].flat());
  const columns = Uint8Array.from(terms, (term) => keys.indexOf(term.powers.join()));
  const coefficients = Float64Array.from(terms, (term) => term.coefficient);
  const lengths = Uint8Array.from(polynomials, (polynomial) => polynomial.length);
  const values = new Float64Array(keys.length);

  return (xi, out) => {
    const x = dimension > 0 ? xi[0] : 0;
    const y = dimension > 1 ? xi[1] : 0;
    const z = dimension < 3 ? 0 : rational ? 1 - xi[2] : xi[2];
    for (let m = 0; m < values.length; m++) {
      let value = 1;
      for (let i = powers[3 * m]; i > 0; i--) value *= x;
      for (let j = powers[3 * m + 1]; j > 0; j--) value *= y;
      for (let k = powers[3 * m + 2]; k > 0; k--) value *= z;
      for (let k = powers[3 * m + 2]; k < 0; k++) value /= z || APEX_DISTANCE;
      values[m] = value;
    }
    for (let row = 0, term = 0; row < lengths.length; row++) {
      let sum = 0;
      for (const end = term + lengths[row]; term < end; term++) sum += coefficients[term] * values[columns[term]];
      out[row] = sum;
    }
  };
}

/** A pyramid's apex is evaluated this far down the axis, where nothing is 0/0. */
const APEX_DISTANCE = Number.EPSILON;

/** Gauss-Jordan elimination with row pivoting. */
function invert(matrix: readonly (readonly number[])[]): number[][] {
  const size = matrix.length;
  const rows = matrix.map((row, i) => [...row, ...row.map((_, j) => (i === j ? 1 : 0))]);
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let i = k + 1; i < size; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[best][k])) best = i;
    const pivotRow = rows[best].map((value) => value / rows[best][k]);
    rows[best] = rows[k];
    rows[k] = pivotRow;
    for (const row of rows) {
      const factor = row === pivotRow ? 0 : row[k];
      if (factor !== 0) for (let j = k; j < 2 * size; j++) row[j] -= factor * pivotRow[j];
    }
  }
  return rows.map((row) => row.slice(size));
}
