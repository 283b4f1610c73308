import type { RulePoint } from "@fe/contact";
import { quadrature, type ReferenceCell } from "@fe/mesh";
import { InputError } from "@fe/model";
import { requireChoice } from "@fe/model/internal";
import { Matrix, solve } from "ml-matrix";

/** How the slave faces are integrated. */
export interface QuadratureOptions {
  /** "subdivided", the default, cuts each face along the master's edges and puts Gauss points on the pieces. */
  readonly rule?: "subdivided" | "nodes" | "gauss" | "simpson" | "newton-cotes";
  /** Points per direction for Gauss's rules, subdivisions for Simpson's, and the degree for Newton and Cotes's. */
  readonly order?: number;
}

/** The lowest, the usual and the highest order of each rule. */
const ORDERS = { subdivided: [1, 0, 10], gauss: [1, 3, 10], simpson: [1, 1, 4], "newton-cotes": [3, 3, 10] };

export function checkQuadrature({ rule = "subdivided", order }: QuadratureOptions): void {
  requireChoice("the quadrature rule", rule, ["nodes", ...Object.keys(ORDERS)]);
  if (order === undefined) return;
  if (rule === "nodes") throw new InputError('the rule "nodes" has no order');
  const [low, , high] = ORDERS[rule];
  if (!(Number.isInteger(order) && order >= low && order <= high)) {
    throw new InputError(`the order of the rule "${rule}" is ${order}, but must be from ${low} to ${high}`);
  }
}

/** The rule on a whole face. A subdivided face has Gauss points until it comes near the master. */
export function wholeRule(cell: ReferenceCell, { rule = "subdivided", order }: QuadratureOptions): RulePoint[] {
  if (rule === "subdivided") return gauss(cell, 2 * cell.order);
  if (rule === "nodes") {
    // The corners of these two faces have no area, or less than none.
    if (cell.type === "TRIA6") return gauss(cell, 4);
    return cell.type === "QUAD8" ? equallySpaced(cell, 2, 1) : atNodes(cell);
  }
  const n = order ?? ORDERS[rule][1];
  if (rule === "gauss") return gauss(cell, cell.family === "triangle" ? Math.max(1, 2 * n - 2) : 2 * n - 1);
  return rule === "simpson" ? equallySpaced(cell, 2, n) : equallySpaced(cell, n, 1);
}

function gauss({ type, dimension }: ReferenceCell, degree: number): RulePoint[] {
  const { points, weights } = quadrature(type, degree);
  return Array.from(weights, (weight, q) => ({ xi: [...points.subarray(q * dimension, (q + 1) * dimension)], weight }));
}

function atNodes(cell: ReferenceCell): RulePoint[] {
  const { nodeCount, dimension, nodes } = cell;
  const [shape, weights] = [new Float64Array(nodeCount), new Float64Array(nodeCount)];
  for (const { xi, weight } of gauss(cell, 2 * cell.order)) {
    cell.shape(xi, shape);
    for (let a = 0; a < nodeCount; a++) weights[a] += weight * shape[a];
  }
  return Array.from(weights, (weight, a) => ({ xi: [...nodes.subarray(a * dimension, (a + 1) * dimension)], weight }));
}

/** The closed Newton-Cotes rule of a degree, on `parts` equal parts of each side. Points that parts share are one. */
function equallySpaced({ family }: ReferenceCell, degree: number, parts: number): RulePoint[] {
  const steps = degree * parts;
  const sums = new Map<number, number>();
  const add = (i: number, j: number, weight: number) =>
    sums.set(i + j * (steps + 1), (sums.get(i + j * (steps + 1)) ?? 0) + weight);
  const local = simplexWeights(family === "triangle" ? 2 : 1, degree);
  for (let I = 0; I < steps; I += degree) {
    if (family === "segment") for (const { i, weight } of local) add(I + i, 0, (2 * weight) / parts);
    for (let J = 0; J < steps && family === "quadrangle"; J += degree) {
      for (const a of local) for (const b of local) add(I + a.i, J + b.i, (4 * a.weight * b.weight) / parts ** 2);
    }
    for (let J = 0; I + J < steps && family === "triangle"; J += degree) {
      for (const { i, j, weight } of local) {
        add(I + i, J + j, weight / parts ** 2);
        if (I + J + degree < steps) add(I + degree - i, J + degree - j, weight / parts ** 2);
      }
    }
  }
  const coordinate = (index: number) => (family === "triangle" ? index / steps : (2 * index) / steps - 1);
  return [...sums]
    .filter(([, weight]) => Math.abs(weight) > 1e-12)
    .map(([key, weight]) => ({ xi: [key % (steps + 1), Math.floor(key / (steps + 1))].map(coordinate), weight }));
}

/** The weights on the lattice of the unit segment or triangle that integrate every Bernstein polynomial of a degree. */
function simplexWeights(dimension: number, degree: number): { i: number; j: number; weight: number }[] {
  const lattice = Array.from({ length: (degree + 1) ** dimension }, (_, k) => ({
    i: k % (degree + 1),
    j: Math.floor(k / (degree + 1)),
  })).filter(({ i, j }) => i + j <= degree);
  const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
  const bernstein = lattice.map((power) =>
    lattice.map((point) => {
      const pairs = [
        [power.i, point.i],
        [power.j, point.j],
        [degree - power.i - power.j, degree - point.i - point.j],
      ];
      return pairs.reduce(
        (product, [exponent, index]) => (product * (index / degree) ** exponent) / factorial(exponent),
        factorial(degree),
      );
    }),
  );
  // They sum to one, and all have the same integral.
  const weights = solve(new Matrix(bernstein), Matrix.ones(lattice.length, 1).div(dimension * lattice.length));
  return lattice.map((point, k) => ({ ...point, weight: weights.get(k, 0) }));
}
