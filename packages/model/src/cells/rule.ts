import { type CellFamily, type CellType, quadrature, type ReferenceCell, referenceCell } from "@fe/mesh";

/** A cell's shape functions, tabulated at some points. */
export interface Rule {
  readonly cell: ReferenceCell;
  readonly count: number;
  readonly points: Float64Array;
  readonly weights: Float64Array;
  /** For each point, Nₐ. */
  readonly shapes: Float64Array;
  /** For each point and node, ∂Nₐ/∂ξₖ. */
  readonly gradients: Float64Array;
}

/** The degree of the full rule on linear and on quadratic cells. */
const FULL_DEGREE: Partial<Record<CellFamily, readonly [number, number]>> = {
  triangle: [1, 2],
  quadrangle: [3, 5],
  tetrahedron: [1, 2],
  prism: [2, 4],
  pyramid: [2, 5],
  hexahedron: [3, 5],
};

export function fullRule(type: CellType): Rule {
  const { family, order } = referenceCell(type);
  // The bubble of the seven-node triangle is cubic.
  return ruleOfDegree(type, type === "TRIA7" ? 4 : (FULL_DEGREE[family]?.[order - 1] ?? 2 * order));
}

/** For the product of two shape functions, and a radius. */
export function productRule(type: CellType): Rule {
  return ruleOfDegree(type, type === "TRIA7" ? 7 : 2 * referenceCell(type).order + 1);
}

export function ruleOfDegree(type: CellType, degree: number): Rule {
  const { points, weights } = quadrature(type, degree);
  return tabulate(referenceCell(type), points, weights);
}

/** Points just inside each node, where a folded cell shows first. At the node itself a collapsed cell has no volume. */
export function nearNodes(cell: ReferenceCell): Rule {
  const points = cell.nodes.map((xi, k) => xi + 0.02 * (cell.centre[k % cell.dimension] - xi));
  return tabulate(cell, points, new Float64Array(cell.nodeCount).fill(1));
}

export function tabulate(cell: ReferenceCell, points: Float64Array, weights: Float64Array): Rule {
  const { dimension, nodeCount } = cell;
  const count = weights.length;
  const shapes = new Float64Array(count * nodeCount);
  const gradients = new Float64Array(count * nodeCount * dimension);
  for (let q = 0; q < count; q++) {
    const xi = points.subarray(q * dimension, (q + 1) * dimension);
    cell.shape(xi, shapes.subarray(q * nodeCount));
    cell.gradient(xi, gradients.subarray(q * nodeCount * dimension));
  }
  return { cell, count, points, weights, shapes, gradients };
}
