import { type Mesh, type Selection, selectCells, selectNodes } from "@fe/mesh";
import { InputError } from "./errors.ts";

/** A selection as messages quote it. */
export function describeSelection(selection: Selection): string {
  if (Array.isArray(selection)) return selection.map(describeSelection).join(", ");
  return JSON.stringify(selection);
}

/** The selected nodes. Throws an InputError if there are none. */
export function requireNodes(mesh: Mesh, selection: Selection): Int32Array {
  const nodes = selectNodes(mesh, selection);
  if (nodes.length === 0) throw new InputError(`${describeSelection(selection)} holds no nodes`);
  return nodes;
}

/** The selected cells of a dimension. Throws an InputError if there are none. */
export function requireCells(mesh: Mesh, selection: Selection, dimension: number): Int32Array {
  const cells = selectCells(mesh, selection, dimension);
  const kind = ["points", "edges", "faces", "volumes"][dimension];
  if (cells.length === 0) throw new InputError(`${describeSelection(selection)} holds no ${kind}`);
  return cells;
}
