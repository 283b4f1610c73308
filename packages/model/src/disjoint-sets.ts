/** The items from 0 to `count` − 1, each in a set of its own until it is joined to another. */
export function disjointSets(count: number) {
  const parent = Int32Array.from({ length: count }, (_, item) => item);
  /** The item that stands for the set of this one. */
  const rootOf = (item: number) => {
    let root = item;
    for (; parent[root] !== root; root = parent[root]) parent[root] = parent[parent[root]];
    return root;
  };
  const join = (item: number, to: number) => {
    parent[rootOf(item)] = rootOf(to);
  };
  return { rootOf, join };
}
