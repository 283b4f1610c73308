import { directSolver, fromTriplets } from "@fe/linalg";
import { cellLabel, cellOf, type Mesh, nodesOf, nodesOfCells, quadrature, type Selection, toQuadratic } from "@fe/mesh";
import { InputError, requireCells } from "@fe/model";
import { bodiesOf, requirePlane } from "@fe/model/internal";
import type { GeneralSection } from "./shapes.ts";

/**
 * All the constants of a section. The mesh's x and y are the member's y and z, and its centroid lies on the member's
 * axis.
 */
export interface MeshedSection extends GeneralSection {
  readonly area: number;
  readonly iy: number;
  readonly iz: number;
  readonly torsion: number;
  readonly shearAreaY: number;
  readonly shearAreaZ: number;
  readonly shearCentre: readonly [number, number];
  readonly angle: number;
  readonly torsionRadius: number;
  /** In the mesh's coordinates. */
  readonly centroid: readonly [number, number];
  /** ∫ ω² dA, for the warping ω about the shear centre. */
  readonly warping: number;
}

/** An integration point, in the axes that it was measured in. */
interface Site {
  readonly nodes: readonly number[];
  readonly shape: Float64Array;
  readonly slopes: readonly Float64Array[];
  readonly at: readonly number[];
  readonly area: number;
}

/**
 * Finds the constants of a section from a mesh of it in the x-y plane, by solving for its warping under a torque and
 * under each shear force. Linear cells are made quadratic. Throws an InputError unless the section is of one piece.
 */
export function sectionOfMesh(mesh: Mesh, on: Selection = { all: true }): MeshedSection {
  const isLinear = requireCells(mesh, on, 2).some((cell) => cellOf(mesh, cell).order === 1);
  const quadratic = isLinear ? toQuadratic(mesh) : mesh;
  return measure(quadratic, requireCells(quadratic, on, 2));
}

function measure(mesh: Mesh, cells: Int32Array): MeshedSection {
  const nodes = nodesOfCells(mesh, cells);
  requirePlane(mesh, nodes, { dimension: 2, axisymmetric: false });
  const bodies = bodiesOf(mesh, cells);
  if (nodes.some((node) => bodies[node] !== bodies[nodes[0]]))
    throw new InputError("the mesh of the section falls into pieces that share no node");
  const indices = new Map(Array.from(nodes, (node, k) => [node, k]));
  const written = Array.from(nodes, (node) => [mesh.coordinates[3 * node], mesh.coordinates[3 * node + 1]]);
  const { centroid, angle } = principalAxes(sitesOf(mesh, cells, indices, written));
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  const places = written.map(([a, b]): [number, number] => {
    const [y, z] = [a - centroid[0], b - centroid[1]];
    return [cosine * y + sine * z, cosine * z - sine * y];
  });

  const sites = sitesOf(mesh, cells, indices, places);
  const area = integrate(sites, () => 1);
  const [iz, iy] = [0, 1].map((k) => integrate(sites, ({ at }) => at[k] ** 2));
  const [warp, ...flexures] = solveLaplace(sites, nodes.length, [
    ({ at, slopes }, a) => at[1] * slopes[0][a] - at[0] * slopes[1][a],
    ({ at, shape }, a) => (shape[a] * at[0]) / iz,
    ({ at, shape }, a) => (shape[a] * at[1]) / iy,
  ]);
  const twistSquared = (site: Site) =>
    (blend(site, site.slopes[0], warp) - site.at[1]) ** 2 + (blend(site, site.slopes[1], warp) + site.at[0]) ** 2;
  const [shearAreaY, shearAreaZ] = flexures.map(
    (field) =>
      1 / integrate(sites, (site) => site.slopes.reduce((sum, slope) => sum + blend(site, slope, field) ** 2, 0)),
  );
  // About the shear centre, the warping has no part that is linear in y and z.
  const [mean, alongY, alongZ] = [area, iz, iy].map(
    (norm, k) => integrate(sites, (site) => blend(site, site.shape, warp) * (site.at[k - 1] ?? 1)) / norm,
  );
  const rest = (site: Site) => blend(site, site.shape, warp) - mean - alongY * site.at[0] - alongZ * site.at[1];
  return {
    shape: "general",
    area,
    iy,
    iz,
    torsion: integrate(sites, twistSquared),
    shearAreaY,
    shearAreaZ,
    shearCentre: [-alongZ, alongY],
    angle: (180 * angle) / Math.PI,
    torsionRadius: Math.sqrt(sites.reduce((most, site) => Math.max(most, twistSquared(site)), 0)),
    fibres: hullOf(places),
    centroid,
    warping: integrate(sites, (site) => rest(site) ** 2),
  };
}

const integrate = (sites: readonly Site[], at: (site: Site) => number) =>
  sites.reduce((sum, site) => sum + site.area * at(site), 0);

const blend = ({ nodes }: Site, weights: Float64Array, field: Float64Array) =>
  weights.reduce((sum, weight, a) => sum + weight * field[nodes[a]], 0);

/** The principal y axis is the one nearer to the mesh's x. */
function principalAxes(sites: readonly Site[]): { centroid: [number, number]; angle: number } {
  const [y, z] = [0, 1].map((k) => integrate(sites, ({ at }) => at[k]) / integrate(sites, () => 1));
  const moment = (n: number) => integrate(sites, ({ at }) => (at[0] - y) ** (2 - n) * (at[1] - z) ** n);
  const [yy, yz, zz] = [0, 1, 2].map(moment);
  return { centroid: [y, z], angle: Math.abs(yz) < 1e-9 * (yy + zz) ? 0 : Math.atan((2 * yz) / (yy - zz)) / 2 };
}

function sitesOf(mesh: Mesh, cells: Int32Array, indices: Map<number, number>, places: readonly number[][]): Site[] {
  return [...cells].flatMap((cell) => {
    const reference = cellOf(mesh, cell);
    const nodes = Array.from(nodesOf(mesh, cell), (node) => indices.get(node) ?? 0);
    const { points, weights } = quadrature(reference.type, 5);
    let sense = 0;
    return Array.from(weights, (weight, q) => {
      const [shape, gradient] = [1, 2].map((width) => new Float64Array(width * nodes.length));
      reference.shape(points.subarray(2 * q), shape);
      reference.gradient(points.subarray(2 * q), gradient);
      const [a, b, c, d] = [0, 1, 2, 3].map((k) =>
        nodes.reduce((sum, node, n) => sum + gradient[2 * n + (k >> 1)] * places[node][k % 2], 0),
      );
      const determinant = a * d - b * c;
      sense ||= determinant;
      if (!(sense * determinant > 0)) throw new InputError(`element ${cellLabel(mesh, cell)} is folded or collapsed`);
      const slopes = [
        shape.map((_, n) => (d * gradient[2 * n] - b * gradient[2 * n + 1]) / determinant),
        shape.map((_, n) => (a * gradient[2 * n + 1] - c * gradient[2 * n]) / determinant),
      ];
      const at = [0, 1].map((k) => nodes.reduce((sum, node, n) => sum + shape[n] * places[node][k], 0));
      return { nodes, shape, slopes, at, area: weight * Math.abs(determinant) };
    });
  });
}

/** Solves ∫ ∇Nₐ · ∇f dA = ∫ load(a) dA for each load, with f held at the first node. */
function solveLaplace(
  sites: readonly Site[],
  count: number,
  loads: ((site: Site, a: number) => number)[],
): Float64Array[] {
  const triplets = { rowIndices: [0], columnIndices: [0], values: [1] };
  const sides = new Float64Array(count * loads.length);
  for (const site of sites) {
    const { nodes, slopes, area } = site;
    nodes.forEach((row, a) => {
      for (const [k, load] of loads.entries()) sides[k * count + row] += area * load(site, a);
      for (const [b, column] of nodes.entries()) {
        if (column < row) continue;
        triplets.rowIndices.push(row);
        triplets.columnIndices.push(column);
        triplets.values.push(area * (slopes[0][a] * slopes[0][b] + slopes[1][a] * slopes[1][b]));
      }
    });
  }
  const matrix = fromTriplets({ rows: count, columns: count, symmetric: true, ...triplets });
  const factors = directSolver({ threads: 1 }).analyse(matrix);
  try {
    factors.factor(matrix.values);
    const fields = factors.solve(sides);
    return loads.map((_, k) => fields.subarray(k * count, (k + 1) * count));
  } finally {
    factors.dispose();
  }
}

/** The convex hull, by Andrew's monotone chain. */
function hullOf(points: readonly [number, number][]): [number, number][] {
  const sorted = points.toSorted((p, q) => p[0] - q[0] || p[1] - q[1]);
  return [sorted, sorted.toReversed()].flatMap((run) => {
    const chain: [number, number][] = [];
    for (const r of run) {
      for (; chain.length > 1; chain.pop()) {
        const [p, q] = chain.slice(-2);
        if ((q[0] - p[0]) * (r[1] - p[1]) > (q[1] - p[1]) * (r[0] - p[0])) break;
      }
      chain.push(r);
    }
    return chain.slice(0, -1);
  });
}
