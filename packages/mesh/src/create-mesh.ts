import { type Groups, MeshBuilder } from "./builder.ts";
import { referenceCell } from "./cells/reference-cell.ts";
import { MeshError } from "./error.ts";
import type { CellType, Mesh } from "./mesh.ts";

/** A mesh as one writes it by hand. Nodes and cells are referred to by index, from zero. */
export interface MeshDescription {
  /** `[x, y]` or `[x, y, z]`. */
  readonly nodes: readonly (readonly number[])[];
  readonly cells: readonly { readonly type: CellType; readonly nodes: ArrayLike<number> }[];
  readonly nodeGroups?: Readonly<Record<string, ArrayLike<number>>>;
  readonly cellGroups?: Readonly<Record<string, ArrayLike<number>>>;
}

/** Checks a description and packs it. Groups may be in any order and have repeats. */
export function createMesh({ nodes, cells, nodeGroups = {}, cellGroups = {} }: MeshDescription): Mesh {
  const builder = new MeshBuilder();
  for (const [n, node] of nodes.entries()) builder.addNode(...toPoint(node, `nodes[${n}]`));
  for (const [c, cell] of cells.entries()) {
    const { nodeCount } = referenceCell(cell.type);
    if (cell.nodes.length !== nodeCount) {
      throw new MeshError(`cells[${c}] has ${cell.nodes.length} nodes, but a ${cell.type} has ${nodeCount}.`);
    }
    checkIndices(cell.nodes, nodes.length, `cells[${c}]`, "node");
    builder.addCell(cell.type, cell.nodes);
  }
  addGroups(builder.nodeGroups, nodeGroups, nodes.length, "node");
  addGroups(builder.cellGroups, cellGroups, cells.length, "cell");
  return builder.build();
}

/** Checks one to three finite coordinates and fills up with zeros. `what` names them in the error. */
export function toPoint(values: readonly (number | undefined)[], what: string): [number, number, number] {
  const [x = Number.NaN, y = 0, z = 0] = Array.isArray(values) && values.length <= 3 ? values : [];
  if (Number.isFinite(x) && Number.isFinite(y) && Number.isFinite(z)) return [x, y, z];
  throw new MeshError(`${what} must be up to three finite coordinates, not [${values}].`);
}

function addGroups(target: Groups, groups: Readonly<Record<string, ArrayLike<number>>>, count: number, kind: string) {
  const entries = new Map(Object.entries(groups));
  for (const [name, members] of entries) checkIndices(members, count, `The group "${name}"`, kind);
  target.include(entries);
}

function checkIndices(members: ArrayLike<number>, count: number, owner: string, kind: string): void {
  for (const member of Array.from(members)) {
    if (!Number.isInteger(member) || member < 0 || member >= count) {
      throw new MeshError(`${owner} refers to ${kind} ${member}, but the ${count} ${kind}s are counted from 0.`);
    }
  }
}
