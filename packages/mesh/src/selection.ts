import { cellCount, cellOf, extent, nodeCount, nodeLabel } from "./access.ts";
import { toPoint } from "./create-mesh.ts";
import { MeshError, suggestion } from "./error.ts";
import { flagged, flagsOf, indices } from "./index-sets.ts";
import type { Mesh } from "./mesh.ts";

/**
 * A part of a mesh: a group's name; a union; everything, or a selection, without another; or the node at a point (or at
 * each of several), looked for among the nodes of `of`.
 */
export type Selection =
  | string
  | readonly Selection[]
  | { readonly all: true; readonly except?: Selection }
  | { readonly of: Selection; readonly except?: Selection }
  | { readonly at: readonly number[] | readonly (readonly number[])[]; readonly of?: Selection };

/** How far from a point its node may be, as a fraction of the mesh's extent. */
const AT_TOLERANCE = 1e-6;

/**
 * The selected nodes, sorted. A name means the node group or, if there is none, the nodes of the cell group. An unknown
 * name, and a point with no node or several, are a `MeshError`.
 */
export function selectNodes(mesh: Mesh, selection: Selection): Int32Array {
  return resolve(selection, {
    size: nodeCount(mesh),
    named: (name) => mesh.nodeGroups.get(name) ?? nodesOfCells(mesh, cellsNamed(mesh, name)),
    at: (points, of) => nodesAt(mesh, points, of),
  });
}

/**
 * The selected cells, sorted; only those of `dimension` if it is given. Node groups and points select no cells, but are
 * checked as in `selectNodes`.
 */
export function selectCells(mesh: Mesh, selection: Selection, dimension?: number): Int32Array {
  const cells = resolve(selection, {
    size: cellCount(mesh),
    named: (name) => cellsNamed(mesh, name),
    at: (points, of) => nodesAt(mesh, points, of).slice(0, 0),
  });
  return dimension === undefined ? cells : cells.filter((cell) => cellOf(mesh, cell).dimension === dimension);
}

/** The nodes that some of `cells` use, sorted. */
export function nodesOfCells(mesh: Mesh, cells: Int32Array): Int32Array {
  const flags = new Uint8Array(nodeCount(mesh));
  for (const cell of cells) {
    for (let i = mesh.cellOffsets[cell]; i < mesh.cellOffsets[cell + 1]; i++) flags[mesh.cellNodes[i]] = 1;
  }
  return flagged(flags);
}

/** What the leaves of a selection mean, for nodes or for cells. */
interface Universe {
  readonly size: number;
  named(name: string): Int32Array;
  at(points: readonly (readonly number[])[], of: Selection | undefined): Int32Array;
}

function resolve(selection: Selection, universe: Universe): Int32Array {
  if (typeof selection === "string") return universe.named(selection).slice();
  if (isList(selection)) {
    const flags = new Uint8Array(universe.size);
    for (const part of selection) for (const member of resolve(part, universe)) flags[member] = 1;
    return flagged(flags);
  }
  const { all, of, except, at }: { all?: true; of?: Selection; except?: Selection; at?: unknown } = selection ?? {};
  let members: Int32Array;
  if (Array.isArray(at)) members = universe.at(Array.isArray(at[0]) ? at : [at], of);
  else if (at === undefined && of !== undefined) members = resolve(of, universe);
  else if (at === undefined && all === true) members = indices(universe.size);
  else
    throw new MeshError(`${JSON.stringify(selection)} is not a selection: give a name, a list, "all", "of" or "at".`);
  if (except === undefined) return members;
  const excluded = flagsOf(resolve(except, universe), universe.size);
  return members.filter((member) => !excluded[member]);
}

function isList(selection: Selection): selection is readonly Selection[] {
  return Array.isArray(selection);
}

function cellsNamed(mesh: Mesh, name: string): Int32Array {
  const cells = mesh.cellGroups.get(name);
  if (cells || mesh.nodeGroups.has(name)) return cells ?? new Int32Array();
  const names = [...mesh.cellGroups.keys(), ...mesh.nodeGroups.keys()];
  throw new MeshError(`The mesh has no group "${name}". ${suggestion(name, names)}`);
}

function nodesAt(mesh: Mesh, points: readonly (readonly number[])[], of: Selection | undefined): Int32Array {
  const candidates = selectNodes(mesh, of ?? { all: true });
  const tolerance = AT_TOLERANCE * extent(mesh);
  const scope = of === undefined ? "" : ` of ${JSON.stringify(of)}`;
  const nodes = points.map((point) => {
    const { within, nearest } = search(mesh, candidates, toPoint(point, '"at"'), tolerance);
    // A stray node on top of a real one is no rival to it.
    const used = within.length > 1 ? within.filter((node) => mesh.cellNodes.includes(node)) : within;
    if (used.length === 1) return used[0];
    const place = `at [${point.join(", ")}]`;
    if (within.length > 1) {
      const rivals = within.map((node) => describeNode(mesh, node)).join(", ");
      throw new MeshError(`${within.length} nodes${scope} lie ${place}: ${rivals}. Tell them apart with "of".`);
    }
    const hint = nearest < 0 ? "" : ` The nearest is ${describeNode(mesh, nearest)}.`;
    throw new MeshError(`No node${scope} lies ${place}.${hint}`);
  });
  return flagged(flagsOf(nodes, nodeCount(mesh)));
}

function search({ coordinates }: Mesh, candidates: Int32Array, [x, y, z]: readonly number[], tolerance: number) {
  const within: number[] = [];
  let nearest = -1;
  let least = Infinity;
  for (const n of candidates) {
    const squared =
      (coordinates[3 * n] - x) ** 2 + (coordinates[3 * n + 1] - y) ** 2 + (coordinates[3 * n + 2] - z) ** 2;
    if (squared <= tolerance ** 2) within.push(n);
    if (squared < least) [nearest, least] = [n, squared];
  }
  return { within, nearest };
}

function describeNode(mesh: Mesh, node: number): string {
  const position = Array.from(mesh.coordinates.subarray(3 * node, 3 * node + 3), (x) => Number(x.toPrecision(9)));
  return `node ${nodeLabel(mesh, node)} at [${position.join(", ")}]`;
}
