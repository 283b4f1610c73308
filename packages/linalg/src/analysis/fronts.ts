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
  const { borderOffsets, borders, bordersInParent, parents } = fronts;
  const nodeOfVertex = invertPermutation(supernodes.order);
  const nodeAtPlace = new Int32Array(fronts.order.length);
  for (let node = 0; node < graph.size; node++) nodeAtPlace.fill(node, firstPlaces[node], firstPlaces[node + 1]);
  const { offsets, items: children } = groupByKey(parents, parents.length);
  const border = new Border(graph.size);
  const rows = new Int32Array(fronts.order.length);
  for (let front = 0; front < parents.length; front++) {
    border.begin(supernodes.offsets[front + 1]);
    for (let node = supernodes.offsets[front]; node < supernodes.offsets[front + 1]; node++)
      border.meet(graph.offsets, graph.neighbours, supernodes.order[node], nodeOfVertex);
    for (let k = offsets[front]; k < offsets[front + 1]; k++)
      border.meet(borderOffsets, borders, children[k], nodeAtPlace);
    border.write(firstPlaces, borders, borderOffsets[front]);
    numberRows(fronts, front, rows);
    for (let k = offsets[front]; k < offsets[front + 1]; k++)
      lookUp(borders, borderOffsets[children[k]], borderOffsets[children[k] + 1], rows, bordersInParent);
  }
}

function lookUp(keys: Int32Array, start: number, end: number, table: Int32Array, out: Int32Array): void {
  for (let k = start; k < end; k++) out[k] = table[keys[k]];
}

/** Gathers the distinct nodes of the tree that lie beyond one front at a time. */
class Border {
  private readonly seenBefore: Int32Array;
  private readonly found: Int32Array;
  private count = 0;
  private beyond = 0;

  constructor(size: number) {
    this.seenBefore = new Int32Array(size);
    this.found = new Int32Array(size);
  }

  begin(beyond: number): void {
    this.beyond = beyond;
    this.count = 0;
  }

  /** The nodes of the items in one list. */
  meet(offsets: Int32Array, items: Int32Array, list: number, nodeOf: Int32Array): void {
    const { seenBefore, found, beyond } = this;
    for (let k = offsets[list], end = offsets[list + 1]; k < end; k++) {
      const node = nodeOf[items[k]];
      if (node < beyond || seenBefore[node] === beyond) continue;
      seenBefore[node] = beyond;
      found[this.count++] = node;
    }
  }

  /** Their places, in increasing order. */
  write(firstPlaces: Int32Array, out: Int32Array, start: number): void {
    const nodes = this.found.subarray(0, this.count).sort();
    for (let k = 0, next = start; k < nodes.length; k++)
      for (let place = firstPlaces[nodes[k]]; place < firstPlaces[nodes[k] + 1]; place++) out[next++] = place;
  }
}
