import {
  type CellType,
  cellOf,
  type Mesh,
  nodesOf,
  type ReferenceCell,
  referenceCell,
  type Selection,
  selectCells,
} from "@fe/mesh";
import type { Vector } from "@fe/model";
import { cross } from "@fe/model/internal";

/** A face, or an edge of a two-dimensional body. */
export interface Facet {
  readonly reference: ReferenceCell;
  readonly nodes: Int32Array;
  readonly cell?: number;
}

export function facetsOf(mesh: Mesh, selection: Selection): Facet[] {
  return Array.from(selectCells(mesh, selection), (cell) => ({
    cell,
    reference: cellOf(mesh, cell),
    nodes: nodesOf(mesh, cell),
  }));
}

export function cornersOf({ reference, nodes }: Facet): Facet {
  return { reference: referenceCell(reference.linear), nodes: nodes.subarray(0, reference.cornerCount) };
}

/** The facet as a formulation sees it that takes some types for their corners. */
export function asSeen(facet: Facet, cornersOnly: readonly CellType[]): Facet {
  return cornersOnly.includes(facet.reference.type) ? cornersOf(facet) : facet;
}

/** The reference coordinates of a facet's node. */
export function placeOfNode({ reference: { nodes, dimension } }: Facet, a: number): number[] {
  return Array.from(nodes.subarray(a * dimension, (a + 1) * dimension));
}

export function shapeAt({ reference }: Facet, xi: ArrayLike<number>): Float64Array {
  const shape = new Float64Array(reference.nodeCount);
  reference.shape(xi, shape);
  return shape;
}

/** Room for the nine nodes of the largest facet. */
const gradient = new Float64Array(18);

/** The derivatives of position by the reference coordinates. An edge takes the z axis as its second. */
export function tangentsAt(
  { reference, nodes }: Facet,
  positions: Float64Array,
  xi: ArrayLike<number>,
): [Vector, Vector] {
  const { dimension } = reference;
  const tangents: [Vector, Vector] = [
    [0, 0, 0],
    [0, 0, dimension === 1 ? 1 : 0],
  ];
  reference.gradient(xi, gradient);
  for (let a = 0; a < nodes.length; a++) {
    for (let k = 0; k < dimension; k++) {
      for (let i = 0; i < 3; i++) tangents[k][i] += gradient[a * dimension + k] * positions[3 * nodes[a] + i];
    }
  }
  return tangents;
}

/** The normal of the facet's node order. Its length is the area per unit of reference area. */
export function areaNormal(facet: Facet, positions: Float64Array, xi: ArrayLike<number>): Vector {
  return cross(...tangentsAt(facet, positions, xi));
}
