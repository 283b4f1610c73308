import {
  box,
  CELL_TYPES,
  type CellType,
  cellOf,
  createMesh,
  type Mesh,
  nodesOf,
  quadrature,
  rectangle,
  referenceCell,
  type Selection,
  selectCells,
  selectNodes,
} from "../src/index.ts";

export const typesOfDimension = (...dimensions: number[]) =>
  CELL_TYPES.filter((type) => dimensions.includes(referenceCell(type).dimension));

/** Repeatable numbers in (0, 1). */
export function seededRandom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

/** The entries of a flat array, `width` at a time. */
export function rows(values: ArrayLike<number>, width: number, count = values.length / width): number[][] {
  return Array.from({ length: count }, (_, i) => Array.from({ length: width }, (_, k) => values[i * width + k]));
}

export const sum = (values: ArrayLike<number>) => Array.from(values).reduce((a, b) => a + b, 0);
export const dot = (a: readonly number[], b: readonly number[]) => sum(a.map((x, k) => x * b[k]));
export const cross = (a: readonly number[], b: readonly number[]) =>
  [0, 1, 2].map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
export const positionOf = (mesh: Mesh, node: number) => [...mesh.coordinates.subarray(3 * node, 3 * node + 3)];

/** The reference cell as a mesh, in the group "cell". */
export function singleCell(type: CellType, mirrored = false): Mesh {
  const { nodes, dimension, nodeCount, mirror } = referenceCell(type);
  return createMesh({
    nodes: rows(nodes, dimension, nodeCount).map(([x = 0, y = 0, z = 0]) => [x, y, z]),
    cells: [{ type, nodes: mirrored ? mirror : mirror.map((_, a) => a) }],
    cellGroups: { cell: [0] },
  });
}

/** The position and the tangents of a cell at a reference point. */
export function frameAt(mesh: Mesh, cell: number, xi: ArrayLike<number>) {
  const reference = cellOf(mesh, cell);
  const { nodeCount, dimension } = reference;
  const [shape, gradient] = [new Float64Array(nodeCount), new Float64Array(nodeCount * dimension)];
  reference.shape(xi, shape);
  reference.gradient(xi, gradient);
  const combine = (factor: (a: number) => number) =>
    [0, 1, 2].map((i) => nodesOf(mesh, cell).reduce((x, n, a) => x + factor(a) * mesh.coordinates[3 * n + i], 0));
  return {
    position: combine((a) => shape[a]),
    tangents: Array.from({ length: dimension }, (_, k) => combine((a) => gradient[a * dimension + k])),
  };
}

function integrate(mesh: Mesh, cells: Int32Array, integrand: (frame: ReturnType<typeof frameAt>) => number): number {
  return cells.reduce((total, cell) => {
    const { type, dimension } = cellOf(mesh, cell);
    const { points, weights, count } = quadrature(type, 6);
    const values = rows(points, dimension, count).map((xi) => integrand(frameAt(mesh, cell, xi)));
    return total + dot(values, [...weights]);
  }, 0);
}

/** The signed volume of the selected cells of a dimension; for faces, the signed area in the x-y plane. */
export function measure(mesh: Mesh, selection: Selection, dimension: number): number {
  const cells = selectCells(mesh, selection, dimension);
  return integrate(mesh, cells, ({ tangents: [a, b, c = [0, 0, 1]] }) => dot(cross(a, b), c));
}

/** The flux of a vector field through the selected faces (edges, for `dimension` 2), along their own normals. */
export function flux(mesh: Mesh, selection: Selection, dimension: number, field: (x: number[]) => number[]): number {
  const faces = selectCells(mesh, selection, dimension - 1);
  return integrate(mesh, faces, ({ position, tangents: [a, b = [0, 0, 1]] }) => dot(cross(a, b), field(position)));
}

/** The volume or area within a closed boundary, by the divergence theorem. It is right only with outward normals. */
export function enclosed(mesh: Mesh, boundary: Selection, dimension: number): number {
  // The shift keeps the sides that pass through the origin from counting for nothing.
  return flux(mesh, boundary, dimension, (position) => position.map((x, k) => (x + 0.7 + k) / dimension));
}

/** The largest distance of a node from the mean of the corners that it should lie between. */
export function midsideError(mesh: Mesh): number {
  let worst = 0;
  mesh.cellTypes.forEach((_, cell) => {
    const positions = Array.from(nodesOf(mesh, cell), (node) => positionOf(mesh, node));
    for (const [a, corners] of cellOf(mesh, cell).parents.entries()) {
      const offset = positions[a].map((x, k) => x - sum(corners.map((b) => positions[b][k])) / corners.length);
      worst = Math.max(worst, Math.hypot(...offset));
    }
  });
  return worst;
}

/** The types of the selected cells, sorted and without repeats. */
export function typesIn(mesh: Mesh, selection: Selection = { all: true }): CellType[] {
  return [...new Set(Array.from(selectCells(mesh, selection), (cell) => cellOf(mesh, cell).type))].sort();
}

/** The distinct values that one coordinate takes in a selection, rounded and sorted. */
export function valuesAlong(mesh: Mesh, selection: Selection, axis: number): number[] {
  const values = Array.from(selectNodes(mesh, selection), (node) => Number(positionOf(mesh, node)[axis].toFixed(10)));
  return [...new Set(values)].sort((a, b) => a - b);
}

/** A rectangle or box, whichever suits the cell, in the group "body". Its area is 6, and its volume 24. */
export function body(cell: CellType, divisions = 2): Mesh {
  const options = { name: "body", divisions, cell };
  return referenceCell(cell).dimension === 2
    ? rectangle({ ...options, to: [2, 3] })
    : box({ ...options, to: [2, 3, 4] });
}

/** The groups on the boundary of a generated shape. */
export const sidesOf = (mesh: Mesh, name: string) =>
  [...mesh.cellGroups.keys()].filter((key) => key.startsWith(`${name}.`));
