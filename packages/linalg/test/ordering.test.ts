import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { approximateMinimumDegree, directSolver, nestedDissection, type SparseMatrix } from "../src/index.ts";
import { type Entry, entriesOf, fromEntries, laplacian, randomMatrix, randomNumbers, truss } from "./matrices.ts";

/** Counts the entries of L by eliminating on sets: a column passes what is left of it to its first row. */
function fill(matrix: SparseMatrix, order: Int32Array): number {
  const places = new Map(Array.from(order, (unknown, place) => [unknown, place]));
  const columns = Array.from(order, () => new Set<number>());
  for (const [row, column] of entriesOf(matrix)) {
    const ends = [places.get(row) as number, places.get(column) as number];
    if (row !== column) columns[Math.min(...ends)].add(Math.max(...ends));
  }
  for (const column of columns) {
    const first = Math.min(...column);
    for (const row of column) if (row !== first) columns[first].add(row);
  }
  return columns.reduce((sum, column) => sum + column.size + 1, 0);
}

function cost(matrix: SparseMatrix, options: Parameters<typeof directSolver>[0]) {
  const factorization = directSolver(options).analyse(matrix);
  factorization.dispose();
  return factorization.cost;
}

const identity = (size: number) => Int32Array.from({ length: size }, (_, index) => index);

describe.each([
  ["amd", approximateMinimumDegree],
  ["nested-dissection", nestedDissection],
] as const)("%s", (ordering, method) => {
  test("gives a permutation, whose fill the analysis counts exactly", () => {
    const shapes = fc.tuple(fc.nat(400), fc.constantFrom(0, 0.4, 1, 3), fc.boolean(), fc.integer());
    const property = fc.property(shapes, (shape) => {
      const matrix = randomMatrix(...shape);
      const order = method(matrix);
      expect(order.slice().sort()).toEqual(identity(matrix.rows));
      expect(cost(matrix, { ordering }).entries).toBe(fill(matrix, order));
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test("keeps the unknowns of a node together", () => {
    const matrix = truss(7, 6, 5);
    const order = method(matrix);
    expect(order.every((unknown, place) => unknown === order[place - (place % 3)] + (place % 3))).toBe(true);
    expect(cost(matrix, { ordering }).entries).toBe(fill(matrix, order));
  });

  test("puts a dense row last", () => {
    const spokes = Array.from({ length: 900 }, (_, index): Entry => [17, index, 1]);
    expect(method(fromEntries(900, entriesOf(laplacian(30, 30, 1)).concat(spokes), true)).at(-1)).toBe(17);
  });

  test("orders a graph that is nearly a clique, and so has no useful separator", () => {
    const matrix = randomMatrix(150, 400, true, 1);
    expect(method(matrix).sort()).toEqual(identity(150));
  });
});

test("minimum degree factors a tree without fill", () => {
  const random = randomNumbers(1);
  const branches = Array.from({ length: 999 }, (_, index): Entry => [index + 1, Math.floor(random() * index), 1]);
  expect(cost(fromEntries(1000, branches, true), { ordering: "amd" }).entries).toBe(1999);
});

test("dissection is as sparse as cutting a grid by planes, and the default finds that", () => {
  const side = 15;
  const matrix = truss(side, side, side);
  const byPlanes = (axes: number[][]): number[] => {
    const longest = axes.reduce((best, axis, index) => (axis.length > axes[best].length ? index : best), 0);
    const middle = axes[longest].length >> 1;
    const part = (from: number, to?: number) => byPlanes(axes.with(longest, axes[longest].slice(from, to)));
    if (middle > 0) return [...part(0, middle), ...part(middle + 1), ...part(middle, middle + 1)];
    return [0, 1, 2].map((component) => 3 * (axes[0][0] + side * (axes[1][0] + side * axes[2][0])) + component);
  };
  const line = [...identity(side)];
  const geometric = cost(matrix, { ordering: () => Int32Array.from(byPlanes([line, line, line])) });
  expect(cost(matrix, {}).entries).toBeLessThan(1.05 * geometric.entries);
  expect(cost(matrix, {}).flops).toBeLessThan(cost(matrix, { ordering: "amd" }).flops);
});

test("a caller's ordering is used, if it is a permutation", () => {
  const matrix = laplacian(6, 5, 4);
  expect(cost(matrix, { ordering: () => identity(120) }).entries).toBe(fill(matrix, identity(120)));
  expect(() => cost(matrix, { ordering: () => new Int32Array(120) })).toThrow("each of the 120 unknowns once");
});

describe("the analysis of a similar pattern", () => {
  const matrix = laplacian(12, 12, 1);
  const flopsAfter = (changed, earlier) => {
    const similar = directSolver(earlier).analyse(matrix);
    similar.dispose();
    const factorization = directSolver().analyse(changed, similar);
    factorization.dispose();
    return factorization.cost.flops;
  };

  test("lends its order, though another would be better", () => {
    const banded = { ordering: () => identity(matrix.rows) };
    expect(cost(matrix, banded).flops).toBeGreaterThan(1.5 * cost(matrix, {}).flops);
    expect(flopsAfter(matrix, banded)).toBe(cost(matrix, banded).flops);
  });

  test("is dropped once the pattern has outgrown it", () => {
    const other = laplacian(4, 6, 6);
    expect(flopsAfter(other, {})).toBe(cost(other, {}).flops);
  });
});
