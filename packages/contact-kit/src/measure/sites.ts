import { quadrature } from "@fe/mesh";
import type { Vector } from "@fe/model";
import { Matrix, pseudoInverse } from "ml-matrix";
import { areaNormal, cornersOf, type Facet, placeOfNode, shapeAt } from "./facet.ts";
import { feetFinder } from "./nearest.ts";
import { gather, lengthOf } from "./vectors.ts";

/** Σ weight · (the value at a node) */
export interface Blend {
  readonly nodes: ArrayLike<number>;
  readonly weights: ArrayLike<number>;
}

/** A place on the slave where the contact conditions must hold. */
export interface Site {
  /** The node that it belongs to, or the first node of its patch. */
  readonly node: number;
  /** The material points whose mean gives its gap and slip. The shares add up to 1. */
  readonly samples: readonly { readonly point: Blend; readonly share: number }[];
  /** Its force, from the nodal forces. */
  readonly force: Blend;
  /** The nodes of the sites whose tractions have a part in that force, its own included. */
  readonly neighbours?: ReadonlySet<number>;
  /** The cell that it is, if it is a patch. */
  readonly cell?: number;
}

/** The slave's facets as they are meshed, and where their nodes are at the start. */
export interface Surface {
  readonly facets: readonly Facet[];
  readonly coordinates: Float64Array;
  readonly axisymmetric: boolean;
}

/** The gap has a kink over each edge of the master, which only many points resolve. */
const DEGREES = [0, 39, 15];

/** A site at each node that takes part. `seen` leaves out the nodes that only hand their force on. */
export function nodeSites({ facets }: Surface, seen: (facet: Facet) => Facet): Site[] {
  return [...forcesOnNodes(facets, seen)].map(([node, force]) => ({
    node,
    samples: [{ point: { nodes: [node], weights: [1] }, share: 1 }],
    force,
  }));
}

/** A site at each corner. The shape functions of quadratic faces change sign, so they could not weigh an inequality. */
export function weightedSites(surface: Surface, seen: (facet: Facet) => Facet): Site[] {
  const parts = surface.facets.map((facet) => ({ corners: cornersOf(facet), points: pointsOf(seen(facet), surface) }));
  return [...forcesOnNodes(surface.facets, cornersOf)].map(([node, force]) => {
    const around = parts.filter(({ corners }) => corners.nodes.includes(node));
    const samples = around.flatMap(({ corners, points }) =>
      points.map(({ point, xi, area }) => ({ point, area: area * shapeAt(corners, xi)[corners.nodes.indexOf(node)] })),
    );
    const neighbours = new Set(around.flatMap(({ corners }) => [...corners.nodes]));
    return { node, samples: inShares(samples), force, neighbours };
  });
}

/** A site for each patch. Their forces are those of the uniform tractions that explain the nodal forces best. */
export function patchSites(surface: Surface, seen: (facet: Facet) => Facet, patches: readonly Facet[]): Site[] {
  const { facets, coordinates } = surface;
  const feetOf = feetFinder(patches, coordinates);
  const centreOf = (facet: Facet): Vector => gather(coordinates, facet.nodes, shapeAt(facet, facet.reference.centre));
  const owners = facets.map((facet) => feetOf(centreOf(facet), 0)[0].facet);
  const samples = patches.map((patch) =>
    inShares(facets.flatMap((facet, f) => (owners[f] === patch ? pointsOf(seen(facet), surface) : []))),
  );
  const forces = forcesOnNodes(facets, seen);
  const [bearers, nodes] = [[...forces.keys()], [...new Set(facets.flatMap((facet) => [...facet.nodes]))]];
  const spreading = Matrix.zeros(bearers.length, patches.length);
  for (const [p, ofPatch] of samples.entries()) {
    for (const { point, share } of ofPatch) addToColumn(spreading, p, bearers, point, share);
  }
  const handing = Matrix.zeros(nodes.length, bearers.length);
  for (const [b, force] of [...forces.values()].entries()) addToColumn(handing, b, nodes, force, 1);
  const recovery = pseudoInverse(spreading, 1e-12).mmul(handing.transpose());
  return patches.map((patch, p) => ({
    node: patch.nodes[0],
    cell: patch.cell,
    samples: samples[p],
    force: { nodes, weights: recovery.getRow(p) },
  }));
}

function addToColumn(matrix: Matrix, column: number, rows: readonly number[], blend: Blend, scale: number): void {
  for (let a = 0; a < blend.nodes.length; a++) {
    const row = rows.indexOf(blend.nodes[a]);
    matrix.set(row, column, matrix.get(row, column) + scale * blend.weights[a]);
  }
}

/** For each node of the coarser facets, the shares that it takes of the forces on the nodes of the meshed ones. */
function forcesOnNodes(facets: readonly Facet[], coarser: (facet: Facet) => Facet): Map<number, Blend> {
  const shares = new Map<number, Map<number, number>>();
  for (const facet of facets) {
    const bearer = coarser(facet);
    facet.nodes.forEach((from, a) => {
      shapeAt(bearer, placeOfNode(facet, a)).forEach((share, b) => {
        const node = bearer.nodes[b];
        shares.set(node, (shares.get(node) ?? new Map<number, number>()).set(from, share));
      });
    });
  }
  return new Map([...shares].map(([node, from]) => [node, { nodes: [...from.keys()], weights: [...from.values()] }]));
}

function pointsOf(facet: Facet, { coordinates, axisymmetric }: Surface) {
  const { type, dimension } = facet.reference;
  const { points, weights } = quadrature(type, DEGREES[dimension]);
  return Array.from(weights, (weight, q) => {
    const xi = points.subarray(q * dimension, (q + 1) * dimension);
    const point = { nodes: facet.nodes, weights: shapeAt(facet, xi) };
    const depth = axisymmetric ? gather(coordinates, point.nodes, point.weights)[0] : 1;
    return { point, xi, area: weight * depth * lengthOf(areaNormal(facet, coordinates, xi)) };
  });
}

function inShares(samples: readonly { point: Blend; area: number }[]): Site["samples"] {
  const total = samples.reduce((sum, { area }) => sum + area, 0);
  return samples.map(({ point, area }) => ({ point, share: area / total }));
}
