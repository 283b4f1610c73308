import { MeshError, suggestion } from "../error.ts";
import { CELL_TYPES, type CellType } from "../mesh.ts";
import type { CellDefinition, CellFamily, CornerLists, FamilyDefinition } from "./family.ts";
import { hexahedron } from "./hexahedron.ts";
import { point } from "./point.ts";
import { prism } from "./prism.ts";
import { pyramid } from "./pyramid.ts";
import { quadrangle } from "./quadrangle.ts";
import { segment } from "./segment.ts";
import { shapeFunctions } from "./shape-functions.ts";
import { tetrahedron } from "./tetrahedron.ts";
import { triangle } from "./triangle.ts";

/** A cell in its own coordinates. There is one shared object for each type: do not write to its arrays. */
export interface ReferenceCell {
  readonly type: CellType;
  readonly family: CellFamily;
  readonly dimension: number;
  /** The degree along an edge. */
  readonly order: 1 | 2 | 3;
  readonly nodeCount: number;
  /** The corners are the first nodes. */
  readonly cornerCount: number;
  /** The cell of the corners alone. */
  readonly linear: CellType;
  /** `dimension` reference coordinates for each node. */
  readonly nodes: Float64Array;
  /** The centroid. */
  readonly centre: Float64Array;
  /** For each node, the corners whose mean it is: itself, the ends of an edge, the corners of a face or of the cell. */
  readonly parents: CornerLists;
  /**
   * The boundary cells of one dimension less, by local node. Their normals point out of a cell with a positive
   * Jacobian; the normal of an edge with tangent (tx, ty) is (ty, −tx).
   */
  readonly sides: readonly { readonly type: CellType; readonly nodes: number[] }[];
  /** The cell with nodes `mirror.map((a) => nodes[a])` is the same one, inside out. */
  readonly mirror: number[];
  /** `out[a]` = Nₐ(ξ). Like the derivatives, it allocates nothing and also holds outside the cell. */
  shape(xi: ArrayLike<number>, out: Float64Array): void;
  /** `out[a * dimension + k]` = ∂Nₐ/∂ξₖ. */
  gradient(xi: ArrayLike<number>, out: Float64Array): void;
  /** `out[(a * dimension + k) * dimension + l]` = ∂²Nₐ/∂ξₖ∂ξₗ. */
  hessian(xi: ArrayLike<number>, out: Float64Array): void;
}

const cache = new Map<CellType, ReferenceCell>();

/** The reference cell of a type, built on first use. An unknown type is a `MeshError`. */
export function referenceCell(type: CellType): ReferenceCell {
  let cell = cache.get(type);
  if (!cell) {
    cell = lookUp(type);
    cache.set(type, cell);
  }
  return cell;
}

function lookUp(type: CellType): ReferenceCell {
  for (const define of [point, segment, triangle, quadrangle, tetrahedron, prism, pyramid, hexahedron]) {
    const family = define();
    const definition = Object.hasOwn(family.cells, type) ? family.cells[type] : undefined;
    if (definition) return build(type, family, definition);
  }
  throw new MeshError(`"${type}" is not a cell type. ${suggestion(String(type), CELL_TYPES)}`);
}

function build(type: CellType, family: FamilyDefinition, { order, between, space }: CellDefinition): ReferenceCell {
  const { corners } = family;
  const parents = [...corners.map((_, corner) => [corner]), ...between];
  const nodes = parents.map((list) => mean(list.map((corner) => corners[corner])));
  const reflected = corners.map(reflect).map((image) => corners.findIndex((corner) => `${corner}` === `${image}`));
  return {
    type,
    family: family.family,
    dimension: corners[0].length,
    order,
    nodeCount: nodes.length,
    cornerCount: corners.length,
    linear: Object.keys(family.cells)[0] as CellType,
    nodes: Float64Array.from(nodes.flat()),
    centre: Float64Array.from(family.family === "pyramid" ? [0, 0, 1 / 4] : mean(corners)),
    parents,
    sides: family.sides.map((side) => sideOf(parents, side)),
    mirror: parents.map((list) =>
      nodeBetween(
        parents,
        list.map((corner) => reflected[corner]),
      ),
    ),
    ...shapeFunctions(nodes, space, family.rational ?? false),
  };
}

/** The local node whose parents are these corners, in any order, or −1. */
export function nodeBetween(parents: CornerLists, corners: readonly number[]): number {
  const key = corners.toSorted().join();
  return parents.findIndex((list) => list.length === corners.length && list.toSorted().join() === key);
}

/** The side with these corners, with the midside and centre nodes that the cell has on it. */
function sideOf(parents: CornerLists, corners: readonly number[]): { type: CellType; nodes: number[] } {
  const isFace = corners.length > 2;
  const edges = isFace ? corners.map((corner, i) => [corner, corners[(i + 1) % corners.length]]) : [];
  const inner = corners.length > 1 ? [...edges, corners].map((list) => nodeBetween(parents, list)) : [];
  const nodes = [...corners, ...inner.filter((node) => node >= 0)];
  return { type: `${["POI", "SEG", "TRIA", "QUAD"][corners.length - 1]}${nodes.length}` as CellType, nodes };
}

/** A reflection that maps every reference cell onto itself. */
function reflect(position: readonly number[]): number[] {
  return position.length < 2 ? position.map((x) => -x) : [position[1], position[0], ...position.slice(2)];
}

function mean(positions: readonly (readonly number[])[]): number[] {
  return positions[0].map((_, k) => positions.reduce((sum, position) => sum + position[k], 0) / positions.length);
}
