import { type CellType, cellOf, nodeCount, nodesOf, positionOf } from "@fe/mesh";
import { addScaled, type Rule, ruleOfDegree } from "@fe/model/internal";
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { blend } from "./broken-field.ts";
import type { Member, Region } from "./region.ts";

/** A flux at a place. */
interface Sample {
  readonly position: ArrayLike<number>;
  readonly value: Float64Array;
}

/**
 * Zienkiewicz and Zhu, 1992: around each inner corner, a polynomial of the cells' order is fitted to the points at
 * which their flux is most accurate. A node takes the mean of the nearest such patches or, if it lies in none, of its
 * cells.
 */
export function recoverByPatches(region: Region): Float64Array {
  const { mesh, members, width } = region;
  const samples = new Map(Array.from(members.values(), (member) => [member.cell, samplesOf(region, member)]));
  const [corners, outer] = [new Set<number>(), new Set<number>()];
  for (const cell of members.keys()) {
    for (const node of nodesOf(mesh, cell).subarray(0, cellOf(mesh, cell).cornerCount)) corners.add(node);
    for (const { nodes, across } of region.sidesOf(cell)) for (const node of across ? [] : nodes) outer.add(node);
  }

  const [sums, counts] = [new Float64Array(nodeCount(mesh) * width), new Float64Array(nodeCount(mesh))];
  const ranks = new Uint8Array(counts.length);
  const vote = (node: number, rank: number, value: () => Float64Array) => {
    const sum = sums.subarray(node * width, (node + 1) * width);
    if (rank < ranks[node]) return;
    if (rank > ranks[node]) {
      [ranks[node], counts[node]] = [rank, 0];
      sum.fill(0);
    }
    addScaled(sum, 1, value());
    counts[node]++;
  };
  for (const corner of corners) {
    const patch = outer.has(corner) ? [] : region.at(corner);
    const { order, dimension } = patch.map(({ cell }) => cellOf(mesh, cell)).sort((a, b) => a.order - b.order)[0] ?? {};
    const around = patch.flatMap(({ cell }) => samples.get(cell) ?? []);
    const polynomial = order && fit(around, positionOf(mesh, corner), { order, dimension });
    if (!polynomial) continue;
    const reached = new Map<number, number>();
    for (const { cell } of patch) {
      const nodes = nodesOf(mesh, cell);
      for (const [a, parents] of cellOf(mesh, cell).parents.entries())
        reached.set(nodes[a], parents.some((parent) => nodes[parent] === corner) ? 2 : 1);
    }
    for (const [node, rank] of reached) vote(node, rank, () => polynomial(positionOf(mesh, node)));
  }
  for (const member of members.values())
    for (const node of nodesOf(mesh, member.cell)) vote(node, 0, () => region.valueAt(member, node));
  return sums.map((sum, at) => sum / (counts[Math.floor(at / width)] || 1));
}

const rules = new Map<CellType, Rule>();

/** The centre of a linear cell, and the points of the second or third degree in a quadratic one. */
function samplesOf({ mesh, width }: Region, { cell, field, c }: Member): Sample[] {
  const { type, order, nodeCount: size } = cellOf(mesh, cell);
  const rule = rules.get(type) ?? ruleOfDegree(type, order);
  rules.set(type, rule);
  const positions = Float64Array.from(Array.from(nodesOf(mesh, cell)).flatMap((node) => [...positionOf(mesh, node)]));
  return Array.from(rule.weights, (_, q) => {
    const shape = rule.shapes.subarray(q * size);
    return { position: blend(positions, 3, shape), value: blend(field.of(c), width, shape) };
  });
}

/** Nothing if the samples do not determine it. */
function fit(
  samples: readonly Sample[],
  centre: ArrayLike<number>,
  { order, dimension }: { order: number; dimension: number },
): ((position: ArrayLike<number>) => Float64Array) | undefined {
  const axes = [0, 1, 2].slice(0, dimension);
  const reach = axes.map((i) => Math.max(...samples.map(({ position }) => Math.abs(position[i] - centre[i]))));
  const termsAt = (position: ArrayLike<number>) => {
    const linear = axes.map((i) => (position[i] - centre[i]) / reach[i]);
    return [1, ...linear, ...(order > 1 ? linear.flatMap((x, i) => linear.slice(i).map((y) => x * y)) : [])];
  };
  const transposed = new Matrix(samples.map(({ position }) => termsAt(position))).transpose();
  const factors = new CholeskyDecomposition(transposed.mmul(transposed.transpose()));
  if (!factors.isPositiveDefinite() || !(Math.min(...factors.lowerTriangularMatrix.diag()) > 1e-5)) return undefined;
  const coefficients = factors.solve(transposed.mmul(new Matrix(samples.map(({ value }) => value))));
  const flat = Float64Array.from(coefficients.to1DArray());
  return (position) => blend(flat, coefficients.columns, termsAt(position));
}
