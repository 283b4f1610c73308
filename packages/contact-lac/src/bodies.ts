import { type Mesh, nodeCount, nodesOf } from "@fe/mesh";

/** For each node, a node that stands for all that these cells, and the `joined` sets of nodes, connect it with. */
export function bodiesOf(mesh: Mesh, cells: Iterable<number>, joined: readonly ArrayLike<number>[] = []): Int32Array {
  const parent = Int32Array.from({ length: nodeCount(mesh) }, (_, node) => node);
  const rootOf = (node: number) => {
    let root = node;
    for (; parent[root] !== root; root = parent[root]) parent[root] = parent[parent[root]];
    return root;
  };
  const join = (nodes: ArrayLike<number>) => {
    for (let a = 1; a < nodes.length; a++) parent[rootOf(nodes[a])] = rootOf(nodes[0]);
  };
  for (const cell of cells) join(nodesOf(mesh, cell));
  for (const nodes of joined) join(nodes);
  return parent.map((_, node) => rootOf(node));
}
