import { cornerLists } from "../cells/family.ts";
import { nodeBetween, referenceCell } from "../cells/reference-cell.ts";
import type { CellType } from "../mesh.ts";

/**
 * Where a format orders a cell's nodes otherwise than we do: the nodes after the corners, each as the corners that it
 * lies between. Saying where nodes are, rather than giving a permutation, can be checked against a drawing.
 */
export type NodeOrders = Partial<Record<CellType, string>>;

/** For each of a format's nodes, our local node. */
export function localNodes(type: CellType, orders: NodeOrders): number[] {
  const { parents, cornerCount } = referenceCell(type);
  const order = orders[type];
  const theirs = order ? [...parents.slice(0, cornerCount), ...cornerLists(order)] : parents;
  return theirs.map((corners) => nodeBetween(parents, corners));
}
