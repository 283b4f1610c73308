import { nodeCount, nodesOf, positionOf } from "../access.ts";
import { flagsOf } from "../index-sets.ts";
import type { Mesh } from "../mesh.ts";
import { OptionChecker, type Point } from "../options.ts";
import { nodesOfCells, type Selection, selectCells, selectNodes } from "../selection.ts";

export interface GroupOptions {
  /** It must be new. */
  readonly name: string;
  /** What to choose from. Default: everything. */
  readonly of?: Selection;
  /** A test of a node's `[x, y, z]`. Default: every node passes. */
  readonly where?: (point: Point) => boolean;
}

/** Adds a group of the nodes of `of` that pass `where`. If none does, that is a `MeshError`. */
export function addNodeGroup(mesh: Mesh, options: GroupOptions): Mesh {
  const check = new OptionChecker("addNodeGroup", options, ["name", "of", "where"]);
  const name = newGroupName(check, mesh.nodeGroups, options.name);
  const nodes = passing(check, mesh, selectNodes(mesh, options.of ?? { all: true }), options.where);
  if (nodes.length === 0) throw check.error(`"of" and "where" leave no node for "${name}".`);
  return { ...mesh, nodeGroups: new Map(mesh.nodeGroups).set(name, nodes) };
}

/** Adds a group of the cells of `of` whose nodes all pass `where`. If there is none, that is a `MeshError`. */
export function addCellGroup(mesh: Mesh, options: GroupOptions): Mesh {
  const check = new OptionChecker("addCellGroup", options, ["name", "of", "where"]);
  const name = newGroupName(check, mesh.cellGroups, options.name);
  const candidates = selectCells(mesh, options.of ?? { all: true });
  const passed = flagsOf(passing(check, mesh, nodesOfCells(mesh, candidates), options.where), nodeCount(mesh));
  const cells = candidates.filter((cell) => nodesOf(mesh, cell).every((node) => passed[node]));
  if (cells.length === 0) throw check.error(`"of" and "where" leave no cell for "${name}".`);
  return { ...mesh, cellGroups: new Map(mesh.cellGroups).set(name, cells) };
}

/** Checks the option `name` against the groups that it would replace. */
export function newGroupName(check: OptionChecker, groups: Mesh["cellGroups"], name: string): string {
  if (groups.has(check.name(name))) throw check.invalid("name", "a name that no group has yet", name);
  return name;
}

function passing(check: OptionChecker, mesh: Mesh, nodes: Int32Array, where: GroupOptions["where"] = () => true) {
  if (typeof where !== "function") throw check.invalid("where", "a function of [x, y, z]", where);
  return nodes.filter((node) => where(positionOf(mesh, node)));
}
