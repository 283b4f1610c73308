import { Integers } from "../../../../kernels/span";
import { Graph } from "./graph";
import { copy, filled, release, reserve, sequence } from "./stack";

/**
 * The graph of A + Aᵀ, with all memory from `scratch` on to work in. Writes the vertex of each unknown to `groups`. If
 * it `compresses`, adjacent unknowns with the same other neighbours, such as those of one node of a mesh, share a
 * vertex.
 */
export function graphOfPattern(
  size: i32,
  rowOffsets: Integers,
  columns: Integers,
  symmetric: bool,
  compresses: bool,
  groups: Integers,
  scratch: usize,
): Graph {
  release(scratch);
  const graph = mirrored(size, rowOffsets, columns);
  if (!symmetric) removeRepeats(graph);
  if (compresses) return compressed(graph, groups);
  copy(groups, sequence(size), size);
  return graph;
}

function mirrored(size: i32, rowOffsets: Integers, columns: Integers): Graph {
  // Offsets are gathered one place late, and move into place as the lists fill.
  const offsets = filled(size + 2, 0);
  for (let row = 0; row < size; row++) {
    let count = 0;
    for (let entry = rowOffsets[row], end = rowOffsets[row + 1]; entry < end; entry++) {
      if (columns[entry] === row) continue;
      offsets[columns[entry] + 2] += 1;
      count++;
    }
    offsets[row + 2] += count;
  }
  for (let row = 0; row < size; row++) offsets[row + 2] += offsets[row + 1];
  const neighbours = reserve<i32>(offsets[size + 1]);
  for (let row = 0; row < size; row++) {
    let next = offsets[row + 1];
    for (let entry = rowOffsets[row], end = rowOffsets[row + 1]; entry < end; entry++) {
      const column = columns[entry];
      if (column === row) continue;
      neighbours[next++] = column;
      neighbours[offsets[column + 1]] = row;
      offsets[column + 1] += 1;
    }
    offsets[row + 1] = next;
  }
  return Graph.of(size, offsets, neighbours, filled(size, 1));
}

function removeRepeats(graph: Graph): void {
  const neighbours = graph.neighbours;
  const seenFrom = filled(graph.size, -1);
  for (let vertex = 0, edge = 0, kept = 0; vertex < graph.size; vertex++) {
    for (const end = graph.offsets[vertex + 1]; edge < end; edge++) {
      const neighbour = neighbours[edge];
      if (seenFrom[neighbour] !== vertex) neighbours[kept++] = neighbour;
      seenFrom[neighbour] = vertex;
    }
    graph.offsets[vertex + 1] = kept;
  }
}

/** In the room of the graph, which is lost. */
function compressed(graph: Graph, groups: Integers): Graph {
  const neighbours = graph.neighbours;
  const leaders = reserve<i32>(graph.size);
  const size = findIndistinguishable(graph, groups, leaders);
  const offsets = filled(size + 1, 0);
  const weights = filled(size, 0);
  for (let vertex = 0; vertex < graph.size; vertex++) weights[groups[vertex]] += 1;
  for (let group = 0, count = 0; group < size; group++) {
    for (let edge = graph.offsets[leaders[group]], end = graph.offsets[leaders[group] + 1]; edge < end; edge++) {
      const neighbour = neighbours[edge];
      if (leaders[groups[neighbour]] === neighbour) neighbours[count++] = groups[neighbour];
    }
    offsets[group + 1] = count;
  }
  return Graph.of(size, offsets, neighbours, weights);
}

/** Returns the number of groups. The leader of each is its first vertex. */
function findIndistinguishable(graph: Graph, groups: Integers, leaders: Integers): i32 {
  const offsets = graph.offsets;
  const neighbours = graph.neighbours;
  const hashes = reserve<i32>(graph.size);
  const nextTo = filled(graph.size, -1);
  for (let vertex = 0; vertex < graph.size; vertex++) {
    let hash = vertex * (vertex + 1);
    for (let edge = offsets[vertex], end = offsets[vertex + 1]; edge < end; edge++)
      hash += neighbours[edge] * (neighbours[edge] + 1);
    hashes[vertex] = hash;
    groups[vertex] = -1;
  }
  let size = 0;
  for (let vertex = 0; vertex < graph.size; vertex++) {
    if (groups[vertex] >= 0) continue;
    leaders[size] = vertex;
    groups[vertex] = size++;
    const end = offsets[vertex + 1];
    nextTo[vertex] = vertex;
    for (let edge = offsets[vertex]; edge < end; edge++) nextTo[neighbours[edge]] = vertex;
    for (let edge = offsets[vertex]; edge < end; edge++) {
      const other = neighbours[edge];
      if (hashes[other] !== hashes[vertex] || groups[other] >= 0) continue;
      let same = graph.degreeOf(other) === graph.degreeOf(vertex);
      for (let its = offsets[other]; same && its < offsets[other + 1]; its++) same = nextTo[neighbours[its]] === vertex;
      if (same) groups[other] = groups[vertex];
    }
  }
  return size;
}
