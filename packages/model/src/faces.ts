import { cellLabel, cellOf, type Mesh, nodesOf, quadrature, type ReferenceCell } from "@fe/mesh";
import { cellsBehind } from "@fe/mesh/internal";
import { bubbleOn } from "./bubbles.ts";
import type { Context, Part, Parts } from "./definition.ts";
import { InputError } from "./errors.ts";
import { cross, type Vector } from "./vector.ts";

/** A face, or an edge of a two-dimensional model, and what lies behind it. */
export interface Face {
  readonly cell: number;
  readonly reference: ReferenceCell;
  readonly nodes: Int32Array;
  /** How many solid cells have it as a side: 1 on a boundary. */
  readonly solids: number;
  /** The part of the first of them or, with none, the face's own. */
  readonly part?: Part;
  /** −1 if the normal of its node order points into that solid, and otherwise 1. */
  readonly sign: 1 | -1;
  /** The unknowns of its bubble, if it has one. */
  readonly bubble?: Int32Array;
}

/** Looks up the solid behind each of these cells. */
export function facesOf(
  context: Parts & Pick<Context, "mesh"> & Partial<Pick<Context, "bubbles">>,
  cells: Int32Array,
): Face[] {
  const { mesh, parts } = context;
  const solids = Int32Array.from(parts.filter((part) => part.solid).flatMap((part) => Array.from(part.cells)));
  const behind = cellsBehind(mesh, cells, solids);
  return Array.from(cells, (cell, i) => ({
    cell,
    reference: cellOf(mesh, cell),
    nodes: nodesOf(mesh, cell),
    solids: behind.count[i],
    part: context.partOf(behind.count[i] > 0 ? behind.cell[i] : cell),
    sign: behind.outward[i] < 0 ? -1 : 1,
    bubble: context.bubbles && bubbleOn(mesh, context.bubbles, behind.cell[i], cell)?.unknowns,
  }));
}

/** Throws an InputError unless every face has an outside: that of its one solid, or where a shell's normal points. */
export function requireOutside(mesh: Mesh, faces: readonly Face[]): void {
  const face = faces.find(({ solids, part }) => solids !== 1 && !part?.sheet);
  if (!face) return;
  const cause = face.solids ? "lies between two solids" : "is neither a shell nor a side of any solid";
  throw new InputError(`element ${cellLabel(mesh, face.cell)} ${cause}, so it has no outside`);
}

const gradient = new Float64Array(18);

/** The derivatives of position by the reference coordinates. An edge takes the z axis as its second. */
function tangentsAt({ reference, nodes }: Face, positions: Float64Array, xi: ArrayLike<number>): [Vector, Vector] {
  const { dimension } = reference;
  const tangents: [Vector, Vector] = [
    [0, 0, 0],
    [0, 0, dimension === 1 ? 1 : 0],
  ];
  reference.gradient(xi, gradient);
  for (let a = 1; a < nodes.length; a++) {
    for (let i = 0; i < 3; i++) {
      // Differences from the first node lose nothing far from the origin.
      const offset = positions[3 * nodes[a] + i] - positions[3 * nodes[0] + i];
      for (let k = 0; k < dimension; k++) tangents[k][i] += gradient[a * dimension + k] * offset;
    }
  }
  return tangents;
}

/** The outward unit normal at a point of a face whose nodes lie at `positions`. Zero where the face is collapsed. */
export function faceNormal(face: Face, positions: Float64Array, xi: ArrayLike<number>): Vector {
  const [x, y, z] = cross(...tangentsAt(face, positions, xi));
  const scale = face.sign / (Math.sqrt(x * x + y * y + z * z) || 1);
  return [scale * x, scale * y, scale * z];
}

/** At each node of the faces, the unit mean of their outward normals there. Zero where they cancel. */
export function nodalNormals(faces: readonly Face[], positions: Float64Array): Map<number, Vector> {
  const normals = new Map<number, Vector>();
  for (const face of faces) {
    const { dimension, nodes: corners } = face.reference;
    face.nodes.forEach((node, a) => {
      const normal = faceNormal(face, positions, corners.subarray(a * dimension, (a + 1) * dimension));
      const sum = normals.get(node);
      if (sum) for (let i = 0; i < 3; i++) sum[i] += normal[i];
      else normals.set(node, normal);
    });
  }
  for (const normal of normals.values()) {
    const length = Math.hypot(...normal);
    for (let i = 0; i < 3; i++) normal[i] = length > 1e-8 ? normal[i] / length : 0;
  }
  return normals;
}

/** An integration point of a face. */
export interface FacePoint {
  readonly xi: Float64Array;
  readonly shape: Float64Array;
  readonly position: Vector;
  /** Its share of the reference cell. */
  readonly weight: number;
  /** Its share of the area: per radian in axisymmetry, over the thickness in a plane, or of an edge's length in 3D. */
  readonly area: number;
}

/** Integration points of a face whose nodes lie at `positions`, enough for a load of the face's own order. */
export function facePoints(face: Face, positions: Float64Array, axisymmetric: boolean): FacePoint[] {
  const { type, order, dimension } = face.reference;
  const { points, weights } = quadrature(type, 2 * order + 1);
  return Array.from(weights, (weight, q) =>
    facePointAt(face, positions, axisymmetric, points.subarray(q * dimension, (q + 1) * dimension), weight),
  );
}

/** One integration point of a face, from its place and weight in the reference cell. */
export function facePointAt(
  face: Face,
  positions: Float64Array,
  axisymmetric: boolean,
  xi: Float64Array,
  weight: number,
): FacePoint {
  const { reference, nodes } = face;
  const shape = new Float64Array(nodes.length);
  reference.shape(xi, shape);
  const position: Vector = [0, 0, 0];
  for (let a = 0; a < nodes.length; a++) {
    for (let i = 0; i < 3; i++) position[i] += shape[a] * positions[3 * nodes[a] + i];
  }
  const tangents = tangentsAt(face, positions, xi);
  const measure = Math.hypot(...(reference.dimension === 1 ? tangents[0] : cross(...tangents)));
  const depth = axisymmetric ? position[0] : (face.part?.thickness ?? 1);
  return { xi, shape, position, weight, area: weight * measure * depth };
}
