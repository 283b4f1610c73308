import { groupByKey, sequence } from "../../matrix/offsets.ts";
import { type Graph, subgraph } from "../graph.ts";
import { orderByMinimumDegree } from "../minimum-degree.ts";
import { randomStream } from "./coarsen.ts";
import { SEPARATOR } from "./partition.ts";
import { Refiner } from "./refine.ts";
import { findSeparator } from "./separator.ts";

/** Minimum degree does as well as dissection on parts with this many vertices. */
const LEAF = 80;

/** Orders each separator after the two parts that it leaves, and those parts in the same way. */
export function orderByDissection(graph: Graph): Int32Array {
  const order = sequence(graph.size);
  const places = new Int32Array(graph.size).fill(-1);
  const refiner = new Refiner(graph.size);
  const random = randomStream();
  // Each part is a view of `order`, which is rearranged in place.
  const parts = [order];
  for (let part = parts.pop(); part; part = parts.pop()) {
    if (part.length <= LEAF) {
      orderLeaf(graph, part, places);
      continue;
    }
    const piece = subgraph(graph, part, places);
    const { labels, count } = labelComponents(piece);
    if (count > 1) {
      for (const component of rearrange(part, labels, count)) parts.push(component);
      continue;
    }
    const { sides, totals } = findSeparator(piece, refiner, random);
    if (totals[0] === 0 || totals[1] === 0) orderLeaf(graph, part, places);
    else parts.push(...rearrange(part, sides, 3).slice(0, SEPARATOR));
  }
  return order;
}

/** Sorts a part by label, and returns a view of each label's vertices. */
function rearrange(part: Int32Array, labels: ArrayLike<number>, count: number): Int32Array[] {
  const { offsets, items } = groupByKey(labels, count);
  part.set(items.map((index) => part[index]));
  return Array.from({ length: count }, (_, label) => part.subarray(offsets[label], offsets[label + 1]));
}

/** Components share a label as long as they fit one leaf together, so that specks do not each cost a call. */
function labelComponents({ size, offsets, neighbours }: Graph): { labels: Int32Array; count: number } {
  const labels = new Int32Array(size).fill(-1);
  const queue = new Int32Array(size);
  let count = 0;
  for (let seed = 0, tail = 0, labelStart = 0; seed < size; seed++) {
    if (labels[seed] >= 0) continue;
    const start = tail;
    queue[tail++] = seed;
    labels[seed] = count;
    for (let head = start; head < tail; head++) {
      for (let edge = offsets[queue[head]], end = offsets[queue[head] + 1]; edge < end; edge++) {
        const neighbour = neighbours[edge];
        if (labels[neighbour] >= 0) continue;
        labels[neighbour] = count;
        queue[tail++] = neighbour;
      }
    }
    if (count > 0 && tail - labelStart <= LEAF) {
      for (let index = start; index < tail; index++) labels[queue[index]] = count - 1;
    } else {
      labelStart = start;
      count++;
    }
  }
  return { labels, count };
}

/** Minimum degree must see the separators around a part, or it would take the vertices beside them for cheap ones. */
function orderLeaf(graph: Graph, part: Int32Array, places: Int32Array): void {
  const { offsets, neighbours } = graph;
  const vertices = Array.from(part);
  for (const vertex of part) places[vertex] = 0;
  for (const vertex of part) {
    for (let edge = offsets[vertex], end = offsets[vertex + 1]; edge < end; edge++) {
      if (places[neighbours[edge]] >= 0) continue;
      places[neighbours[edge]] = 0;
      vertices.push(neighbours[edge]);
    }
  }
  const withHalo = subgraph(graph, Int32Array.from(vertices), places, part.length);
  part.set(orderByMinimumDegree(withHalo, part.length).map((place) => vertices[place]));
}
