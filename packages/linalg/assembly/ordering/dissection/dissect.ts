import { Integers } from "../../../../../kernels/span";
import { Graph } from "../graph";
import { orderByMinimumDegree } from "../minimum-degree";
import { copy, filled, mark, release, reserve, sequence } from "../stack";
import { SEPARATOR } from "./partition";
import { restartRandom } from "./random";
import { Refiner } from "./refine";
import { findSeparator } from "./separator";

/** Minimum degree does as well as dissection on parts with this many vertices. */
const LEAF = 80;

/** Orders each separator after the two parts that it leaves, and those parts in the same way. */
export function orderByDissection(graph: Graph): Integers {
  const order = sequence(graph.size);
  const places = filled(graph.size, -1);
  const refiner = Refiner.create(graph.size);
  // The start and the size of each stretch of `order` that is still to be rearranged.
  const parts = filled(2 * graph.size + 2, 0);
  parts[1] = graph.size;
  restartRandom();
  for (let open = 1, scratch = mark(); open > 0; release(scratch)) {
    const start = parts[2 * --open];
    const size = parts[2 * open + 1];
    const part = order.from(start);
    const labels = reserve<i32>(size);
    const count = size > LEAF ? split(graph.among(part, size, places, size), refiner, labels) : 0;
    if (count === 0) {
      orderLeaf(graph, part, size, places);
      continue;
    }
    const offsets = rearrange(part, size, labels, count + 1);
    for (let label = 0; label < count; label++, open++) {
      parts[2 * open] = start + offsets[label];
      parts[2 * open + 1] = offsets[label + 1] - offsets[label];
    }
  }
  return order;
}

/**
 * Labels the parts of a graph that no edge joins. Returns their number, which is the label of a separator, or 0 if it
 * fails.
 */
function split(graph: Graph, refiner: Refiner, labels: Integers): i32 {
  const count = labelComponents(graph, labels);
  if (count > 1) return count;
  const partition = findSeparator(graph, refiner);
  for (let vertex = 0; vertex < graph.size; vertex++) labels[vertex] = partition.sides[vertex];
  return partition.totals[0] > 0 && partition.totals[1] > 0 ? SEPARATOR : 0;
}

/** Sorts a part by label, and returns where each label starts. */
function rearrange(part: Integers, size: i32, labels: Integers, count: i32): Integers {
  const offsets = filled(count + 2, 0);
  const vertices = reserve<i32>(size);
  copy(vertices, part, size);
  for (let index = 0; index < size; index++) offsets[labels[index] + 2] += 1;
  for (let label = 2; label <= count; label++) offsets[label] += offsets[label - 1];
  for (let index = 0; index < size; index++) {
    part[offsets[labels[index] + 1]] = vertices[index];
    offsets[labels[index] + 1] += 1;
  }
  return offsets;
}

/** Components share a label as long as they fit one leaf together, so that specks do not each cost a call. */
function labelComponents(graph: Graph, labels: Integers): i32 {
  const neighbours = graph.neighbours;
  const queue = reserve<i32>(graph.size);
  let count = 0;
  for (let vertex = 0; vertex < graph.size; vertex++) labels[vertex] = -1;
  for (let seed = 0, tail = 0, labelStart = 0; seed < graph.size; seed++) {
    if (labels[seed] >= 0) continue;
    const start = tail;
    queue[tail++] = seed;
    labels[seed] = count;
    for (let head = start; head < tail && tail < graph.size; head++) {
      for (let edge = graph.offsets[queue[head]], end = graph.offsets[queue[head] + 1]; edge < end; edge++) {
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
  return count;
}

/** Minimum degree must see the separators around a part, or it would take the vertices beside them for cheap ones. */
function orderLeaf(graph: Graph, part: Integers, size: i32, places: Integers): void {
  const neighbours = graph.neighbours;
  const vertices = reserve<i32>(graph.size);
  let count = size;
  copy(vertices, part, size);
  for (let index = 0; index < size; index++) places[part[index]] = 0;
  for (let index = 0; index < size; index++) {
    for (let edge = graph.offsets[part[index]], end = graph.offsets[part[index] + 1]; edge < end; edge++) {
      if (places[neighbours[edge]] >= 0) continue;
      places[neighbours[edge]] = 0;
      vertices[count++] = neighbours[edge];
    }
  }
  const order = orderByMinimumDegree(graph.among(vertices, count, places, size), size);
  for (let index = 0; index < size; index++) part[index] = vertices[order[index]];
}
