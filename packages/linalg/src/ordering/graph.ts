// This work is done by kernels, since it would end before a script had been optimised.
import { groupByKey } from "../matrix/offsets.ts";
import { OutOfMemoryError, promptCollection, Workspace } from "../runtime/workspace.ts";
import type { SparsePattern } from "../sparse-matrix.ts";

/** An undirected graph without loops, with each edge listed at both ends. */
export interface Graph {
  readonly size: number;
  readonly offsets: Int32Array;
  readonly neighbours: Int32Array;
  /** Vertex v stands for so many unknowns: `members[memberOffsets[v]]` up to `members[memberOffsets[v + 1]]`. */
  readonly weights: Int32Array;
  readonly memberOffsets: Int32Array;
  readonly members: Int32Array;
}

export type Method = "amd" | "nested-dissection";

/** The graph of A + Aᵀ. If it `compresses`, adjacent unknowns that have the same other neighbours share a vertex. */
export function graphOf({ rows, rowOffsets, columnIndices, symmetric }: SparsePattern, compresses = true): Graph {
  return withScratch((workspace) => {
    const pattern = [workspace.store(rowOffsets), workspace.store(columnIndices)] as const;
    const groups = workspace.allocate(4 * rows);
    const record = workspace.kernels.graphOfPattern(rows, ...pattern, symmetric, compresses, groups, workspace.end);
    const read = (address: number, length: number) => workspace.integers(address >>> 0, length).slice();
    const [size, ...addresses] = read(record, 4);
    const offsets = read(addresses[0], size + 1);
    const [neighbours, weights] = [read(addresses[1], offsets[size]), read(addresses[2], size)];
    const { offsets: memberOffsets, items: members } = groupByKey(read(groups, rows), size);
    return { size, offsets, neighbours, weights, memberOffsets, members };
  });
}

/** Lists the vertices, first pivot first. */
export function orderGraph({ size, offsets, neighbours, weights }: Graph, method: Method): Int32Array {
  return withScratch((workspace) => {
    const graph = [workspace.store(offsets), workspace.store(neighbours), workspace.store(weights)] as const;
    const order = workspace.allocate(4 * size);
    workspace.kernels.orderGraph(size, ...graph, method === "nested-dissection", order, workspace.end);
    return workspace.integers(order, size).slice();
  });
}

/** Replaces each vertex of an order by its unknowns. */
export function expand({ memberOffsets, members }: Graph, order: Int32Array): Int32Array {
  const unknowns = new Int32Array(members.length);
  for (let place = 0, count = 0; place < order.length; place++) {
    const vertex = order[place];
    for (let member = memberOffsets[vertex]; member < memberOffsets[vertex + 1]; member++)
      unknowns[count++] = members[member];
  }
  return unknowns;
}

/** The kernels grow this memory themselves, and trap if they cannot. */
function withScratch<Result>(work: (workspace: Workspace) => Result): Result {
  let workspace: Workspace | undefined = Workspace.acquire(false);
  try {
    return work(workspace);
  } catch (cause) {
    if (!(cause instanceof WebAssembly.RuntimeError && /unreachable/.test(cause.message))) throw cause;
    throw new OutOfMemoryError(workspace.memory.buffer.byteLength, { cause });
  } finally {
    const garbage = workspace.release();
    workspace = undefined;
    promptCollection(garbage);
  }
}
