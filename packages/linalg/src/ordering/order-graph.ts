import { OutOfMemoryError, promptCollection, Workspace } from "../runtime/workspace.ts";
import type { Graph } from "./graph.ts";

export type Method = "amd" | "nested-dissection";

/** Lists the vertices, first pivot first. The methods are kernels, since they end before scripts would have been optimised. */
export function orderGraph(graph: Graph, method: Method): Int32Array {
  const { order, garbage } = inWorkspace(graph, method);
  promptCollection(garbage);
  return order;
}

function inWorkspace({ size, offsets, neighbours, weights }: Graph, method: Method) {
  const workspace = Workspace.acquire(false);
  const [first, second, third] = [offsets, neighbours.subarray(0, offsets[size]), weights].map((array) =>
    workspace.store(array),
  );
  const address = workspace.allocate(4 * size);
  try {
    workspace.kernels.orderGraph(size, first, second, third, method === "nested-dissection", address, workspace.end);
  } catch (cause) {
    throw new OutOfMemoryError(workspace.memory.buffer.byteLength, { cause });
  }
  return { order: workspace.integers(address, size).slice(), garbage: workspace.release() };
}
