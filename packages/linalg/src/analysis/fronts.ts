import { accumulate, groupByKey, invertPermutation } from "../matrix/offsets.ts";
import { expand, type Graph } from "../ordering/graph.ts";
import { amalgamate, type Supernodes } from "./amalgamate.ts";
import type { EliminationTree } from "./elimination-tree.ts";

/** The plan of a multifrontal factorisation. Fronts are in postorder, and name unknowns by their place in `order`. */
export interface FrontTree {
  /** The unknown at each place, and the place of each unknown. */
  readonly order: Int32Array;
  readonly places: Int32Array;
  /** −1 for a root. */
  readonly parents: Int32Array;
  /** Front f eliminates the places from `ownedOffsets[f]` up to `ownedOffsets[f + 1]`. */
  readonly ownedOffsets: Int32Array;
  /** The later places that each front updates, in increasing order, and their rows in the parent. */
  readonly borderOffsets: Int32Array;
  readonly borders: Int32Array;
  readonly bordersInParent: Int32Array;
}

export function planFronts(graph: Graph, tree: EliminationTree): FrontTree {
  const supernodes = amalgamate(graph, tree);
  const count = supernodes.parents.length;
  const firstPlaces = new Int32Array(graph.size + 1);
  for (let node = 0; node < graph.size; node++) firstPlaces[node + 1] = graph.weights[supernodes.order[node]];
  accumulate(firstPlaces);
  const borderOffsets = new Int32Array(count + 1);
  borderOffsets.set(supernodes.borderSizes, 1);
  accumulate(borderOffsets);
  const order = expand(graph, supernodes.order);
  const fronts = {
    order,
    places: invertPermutation(order),
    parents: supernodes.parents,
    ownedOffsets: supernodes.offsets.map((node) => firstPlaces[node]),
    borderOffsets,
    borders: new Int32Array(borderOffsets[count]),
    bordersInParent: new Int32Array(borderOffsets[count]),
  };
  listBorders(graph, supernodes, firstPlaces, fronts);
  return fronts;
}

/** Writes, at each place that a front holds, its row in that front. */
function numberRows(fronts: FrontTree, front: number, rows: Int32Array): void {
  const { ownedOffsets, borderOffsets, borders } = fronts;
  let row = 0;
  for (let place = ownedOffsets[front]; place < ownedOffsets[front + 1]; place++) rows[place] = row++;
  for (let index = borderOffsets[front]; index < borderOffsets[front + 1]; index++) rows[borders[index]] = row++;
}

/** A border is what lies beyond the front among its vertices' neighbours and its children's borders. */
function listBorders(graph: Graph, supernodes: Supernodes, firstPlaces: Int32Array, fronts: FrontTree): void {
  const { offsets, neighbours } = graph;
  const { borderOffsets, borders, bordersInParent, parents } = fronts;
  const nodes = invertPermutation(supernodes.order);
  const nodeAtPlace = new Int32Array(fronts.order.length);
  for (let node = 0; node < graph.size; node++) nodeAtPlace.fill(node, firstPlaces[node], firstPlaces[node + 1]);
  const children = groupByKey(parents, parents.length);
  const seenBy = new Int32Array(graph.size).fill(-1);
  const found = new Int32Array(graph.size);
  const rows = new Int32Array(fronts.order.length);

  for (let front = 0; front < parents.length; front++) {
    const beyond = supernodes.offsets[front + 1];
    const ownChildren = children.items.subarray(children.offsets[front], children.offsets[front + 1]);
    let count = 0;
    const meet = (node: number) => {
      if (node < beyond || seenBy[node] === front) return;
      seenBy[node] = front;
      found[count++] = node;
    };
    for (let node = supernodes.offsets[front]; node < beyond; node++) {
      const vertex = supernodes.order[node];
      for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) meet(nodes[neighbours[edge]]);
    }
    for (const child of ownChildren) {
      for (let index = borderOffsets[child]; index < borderOffsets[child + 1]; index++)
        meet(nodeAtPlace[borders[index]]);
    }
    let next = borderOffsets[front];
    for (const node of found.subarray(0, count).sort()) {
      for (let place = firstPlaces[node]; place < firstPlaces[node + 1]; place++) borders[next++] = place;
    }
    numberRows(fronts, front, rows);
    for (const child of ownChildren) {
      for (let index = borderOffsets[child]; index < borderOffsets[child + 1]; index++) {
        bordersInParent[index] = rows[borders[index]];
      }
    }
  }
}
