import { describe, expect, test } from "vitest";
import {
  CELL_TYPES,
  type CellFamily,
  cellOrientation,
  createMesh,
  MeshError,
  quadrature,
  referenceCell,
} from "../src/index.ts";
import { gaussLegendre } from "../src/internal.ts";
import { dot, enclosed, frameAt, measure, rows, seededRandom, singleCell, sum, typesOfDimension } from "./support.ts";

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
const overSegment = (i: number) => (i % 2 === 1 ? 0 : 2 / (i + 1));
const overSimplex = (...powers: number[]) =>
  powers.reduce((product, power) => product * factorial(power), 1) / factorial(sum(powers) + powers.length);

/** ∫ xⁱ yʲ zᵏ over each reference shape. */
const EXACT: Record<CellFamily, (...powers: number[]) => number> = {
  point: () => 1,
  segment: overSegment,
  triangle: overSimplex,
  tetrahedron: overSimplex,
  quadrangle: (i, j) => overSegment(i) * overSegment(j),
  hexahedron: (i, j, k) => overSegment(i) * overSegment(j) * overSegment(k),
  prism: (i, j, k) => overSimplex(i, j) * overSegment(k),
  pyramid: (i, j, k) =>
    (overSegment(i) * overSegment(j) * factorial(k) * factorial(i + j + 2)) / factorial(i + j + k + 3),
};

function allPowers(dimension: number, highest: number): number[][] {
  if (dimension === 0) return [[]];
  return allPowers(dimension - 1, highest).flatMap((rest) =>
    Array.from({ length: highest + 1 }, (_, i) => [...rest, i]),
  );
}

function degreeOn(family: CellFamily, powers: number[]): number {
  if (family === "quadrangle" || family === "hexahedron") return Math.max(...powers);
  return family === "prism" ? Math.max(powers[0] + powers[1], powers[2]) : sum(powers);
}

const monomial = (powers: number[], xi: number[]) => powers.reduce((product, power, k) => product * xi[k] ** power, 1);

function expectClose(actual: ArrayLike<number>, expected: ArrayLike<number>, digits = 13) {
  expect(Array.from(actual)).toEqual(Array.from(expected, (value) => expect.closeTo(value, digits)));
}

describe.each(CELL_TYPES)("%s", (type) => {
  const cell = referenceCell(type);
  const { dimension, nodeCount, family } = cell;
  const nodes = rows(cell.nodes, dimension, nodeCount);
  const random = seededRandom(12345);
  const samples = Array.from({ length: 6 }, () => {
    const weights = nodes.slice(0, cell.cornerCount).map(() => random() ** 2);
    return nodes[0].map((_, k) => sum(weights.map((weight, a) => weight * nodes[a][k])) / sum(weights));
  });
  const evaluate = (derivatives: number, xi: number[]) => {
    const out = new Float64Array(nodeCount * dimension ** derivatives).fill(Number.NaN);
    [cell.shape, cell.gradient, cell.hessian][derivatives](xi, out);
    return [...out];
  };

  test("has the nodes of its name, corners first", () => {
    expect(nodeCount).toBe(Number(type.replace(/\D/g, "")));
    expect(cell.nodes.slice(0, cell.cornerCount * dimension)).toEqual(referenceCell(cell.linear).nodes);
  });

  test("each shape function is 1 at its node and 0 at the others", () => {
    for (const [b, node] of nodes.entries()) {
      expectClose(
        evaluate(0, node),
        nodes.map((_, a) => (a === b ? 1 : 0)),
      );
      expect([...evaluate(1, node), ...evaluate(2, node)].every(Number.isFinite)).toBe(true);
    }
  });

  test("sums to one, and reproduces every polynomial of its order", () => {
    for (const powers of allPowers(dimension, cell.order).filter((powers) => sum(powers) <= cell.order)) {
      const values = nodes.map((node) => monomial(powers, node));
      for (const xi of samples) expect(dot(evaluate(0, xi), values)).toBeCloseTo(monomial(powers, xi), 13);
    }
  });

  test.each([1, 2])("derivatives of order %i match finite differences", (derivatives) => {
    const step = 1e-6;
    for (const xi of samples) {
      for (let k = 0; k < dimension; k++) {
        const [ahead, behind] = [step, -step].map((shift) => evaluate(derivatives - 1, xi.with(k, xi[k] + shift)));
        const exact = evaluate(derivatives, xi).filter((_, i) => i % dimension === k);
        const differences = ahead.map((value, i) => (value - behind[i]) / (2 * step));
        expectClose(exact, differences, 7);
      }
    }
  });

  test.each([0, 1, 2, 3, 4, 5, 6, 7, 10])("the rule of degree %i is exact and positive", (degree) => {
    const { count, points, weights } = quadrature(type, degree);
    expect(Math.min(...weights)).toBeGreaterThan(0);
    const positions = rows(points, dimension, count);
    for (const powers of allPowers(dimension, degree).filter((powers) => degreeOn(family, powers) <= degree)) {
      const integral = sum(positions.map((xi, q) => weights[q] * monomial(powers, xi)));
      expect(integral).toBeCloseTo(EXACT[family](...powers), 12);
    }
  });

  test("the centre is the centroid", () => {
    const zero = nodes[0].map(() => 0);
    const centroid = zero.map((_, k) => EXACT[family](...zero.with(k, 1)) / EXACT[family](...zero));
    expectClose(cell.centre, centroid);
  });

  test("on a side, the shape functions are the side's own, so that neighbours conform", () => {
    for (const side of cell.sides) {
      const face = referenceCell(side.type);
      const eta = [0.21, 0.37].slice(0, face.dimension);
      const onSide = new Float64Array(face.nodeCount);
      face.shape(eta, onSide);
      const xi = nodes[0].map((_, k) => sum(side.nodes.map((a, b) => onSide[b] * nodes[a][k])));
      const expected = nodes.map((_, a) => onSide[side.nodes.indexOf(a)] ?? 0);
      expectClose(evaluate(0, xi), expected);
    }
  });
});

test.each(typesOfDimension(2, 3))("the sides of a %s close it, with outward normals", (type) => {
  const { nodes, sides, dimension } = referenceCell(type);
  const boundary = createMesh({ nodes: rows(nodes, dimension), cells: sides });
  expect(enclosed(boundary, { all: true }, dimension)).toBeCloseTo(measure(singleCell(type), "cell", dimension), 12);
});

test.each(typesOfDimension(1, 2, 3))("the mirror of a %s is the same cell, inside out", (type) => {
  const { dimension } = referenceCell(type);
  const mirrored = singleCell(type, true);
  for (const xi of rows(quadrature(type, 3).points, dimension)) {
    const [x, y = 0, z = 0] = xi;
    expectClose(frameAt(mirrored, 0, xi).position, dimension === 1 ? [-x, 0, 0] : [y, x, z]);
  }
  expect(cellOrientation(singleCell(type), 0)).toBe(1);
  expect(cellOrientation(mirrored, 0)).toBe(dimension === 1 ? 1 : -1);
});

test.each([
  ["SEG2", [1, 2, 2, 3, 3]],
  ["TRIA3", [1, 3, 6, 6, 7]],
  ["QUAD4", [1, 4, 4, 9, 9]],
  ["TETRA4", [1, 4, 15, 15, 15]],
  ["PENTA6", [1, 6, 12, 21, 21]],
  ["PYRAM5", [1, 5, 8, 27, 27]],
  ["HEXA8", [1, 8, 8, 27, 27]],
] as const)("%s has the classical rules up to degree 5", (type, counts) => {
  expect([1, 2, 3, 4, 5].map((degree) => quadrature(type, degree).count)).toEqual(counts);
  expect(quadrature(type, 2)).toBe(quadrature(type, 2));
});

test("Gauss rules stay exact with many points", () => {
  const { points, weights } = gaussLegendre(60);
  expect(sum(points.map((x, q) => weights[q] * x ** 118))).toBeCloseTo(2 / 119, 14);
  const triangle = quadrature("TRIA3", 60);
  const integral = sum(rows(triangle.points, 2).map((xi, q) => triangle.weights[q] * monomial([25, 35], xi)));
  expect(integral / overSimplex(25, 35)).toBeCloseTo(1, 11);
});

test("impossible rules are refused", () => {
  expect(() => gaussLegendre(0)).toThrow(MeshError);
  expect(() => quadrature("QUAD4", 1.5)).toThrow(MeshError);
});
