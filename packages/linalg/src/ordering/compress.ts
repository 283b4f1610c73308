import { groupByKey } from "../matrix/offsets.ts";
import type { Graph } from "./graph.ts";

/** A graph whose vertex v stands for the unknowns `members[memberOffsets[v]]` up to `members[memberOffsets[v + 1]]`. */
export interface CompressedGraph extends Graph {
  readonly memberOffsets: Int32Array;
  readonly members: Int32Array;
}

/** Merges adjacent vertices that have the same other neighbours, such as the unknowns of one node of a mesh. */
export function compress(graph: Graph): CompressedGraph {
  const { groups, size } = findIndistinguishable(graph);
  const { offsets: memberOffsets, items: members } = groupByKey(groups, size);
  const weights = new Int32Array(size);
  let room = 0;
  for (let group = 0; group < size; group++) {
    const leader = members[memberOffsets[group]];
    weights[group] = memberOffsets[group + 1] - memberOffsets[group];
    room += graph.offsets[leader + 1] - graph.offsets[leader];
  }
  const offsets = new Int32Array(size + 1);
  const neighbours = new Int32Array(room);
  for (let group = 0, count = 0; group < size; group++) {
    const leader = members[memberOffsets[group]];
    for (let edge = graph.offsets[leader], end = graph.offsets[leader + 1]; edge < end; edge++) {
      const neighbour = graph.neighbours[edge];
      if (members[memberOffsets[groups[neighbour]]] === neighbour) neighbours[count++] = groups[neighbour];
    }
    offsets[group + 1] = count;
  }
  return { size, offsets, neighbours, weights, memberOffsets, members };
}

/** Replaces each vertex of an order by its unknowns. */
export function expand({ memberOffsets, members }: CompressedGraph, order: Int32Array): Int32Array {
  const unknowns = new Int32Array(members.length);
  let count = 0;
  for (const vertex of order) {
    for (let member = memberOffsets[vertex]; member < memberOffsets[vertex + 1]; member++) {
      unknowns[count++] = members[member];
    }
  }
  return unknowns;
}

function findIndistinguishable(graph: Graph): { groups: Int32Array; size: number } {
  const { offsets, neighbours } = graph;
  const hashes = hashNeighbourhoods(graph);
  const groups = new Int32Array(graph.size).fill(-1);
  const nextTo = new Int32Array(graph.size).fill(-1);
  let size = 0;
  for (let vertex = 0; vertex < graph.size; vertex++) {
    if (groups[vertex] >= 0) continue;
    groups[vertex] = size++;
    const first = offsets[vertex];
    const end = offsets[vertex + 1];
    nextTo[vertex] = vertex;
    for (let edge = first; edge < end; edge++) nextTo[neighbours[edge]] = vertex;
    for (let edge = first; edge < end; edge++) {
      const other = neighbours[edge];
      if (hashes[other] !== hashes[vertex] || groups[other] >= 0) continue;
      let same = offsets[other + 1] - offsets[other] === end - first;
      for (let its = offsets[other]; same && its < offsets[other + 1]; its++) same = nextTo[neighbours[its]] === vertex;
      if (same) groups[other] = groups[vertex];
    }
  }
  return { groups, size };
}

function hashNeighbourhoods({ size, offsets, neighbours }: Graph): Int32Array {
  const hashes = new Int32Array(size);
  for (let vertex = 0; vertex < size; vertex++) {
    let hash = Math.imul(vertex, vertex + 1);
    for (let edge = offsets[vertex], end = offsets[vertex + 1]; edge < end; edge++) {
      hash = (hash + Math.imul(neighbours[edge], neighbours[edge] + 1)) | 0;
    }
    hashes[vertex] = hash;
  }
  return hashes;
}
