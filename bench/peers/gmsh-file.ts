import { type CellType, cellOf, type Mesh, nodeCount, nodesOf, selectNodes } from "@fe/mesh";

const CODES: Partial<Record<CellType, number>> = { QUAD4: 3, HEXA8: 5, TRIA6: 9, TETRA10: 11, QUAD8: 16 };
const POINT = 15;

/** Some groups of a mesh, as Gmsh 2.2 with their places in the list as tags. A node group becomes one of points. */
export function gmshFile(mesh: Mesh, groups: readonly string[]): string {
  const elements = groups.map((name) => {
    const cells = mesh.cellGroups.get(name);
    if (!cells) return Array.from(selectNodes(mesh, name), (node) => ({ dimension: 0, code: POINT, nodes: [node] }));
    return Array.from(cells, (cell) => {
      const [{ type, dimension }, nodes] = [cellOf(mesh, cell), [...nodesOf(mesh, cell)]];
      if (type === "TETRA10") [nodes[8], nodes[9]] = [nodes[9], nodes[8]];
      return { dimension, code: CODES[type], nodes };
    });
  });
  const section = (name: string, lines: readonly string[]) =>
    `$${name}\n${lines.length}\n${lines.join("\n")}\n$End${name}\n`;
  let count = 0;
  return [
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n",
    section(
      "PhysicalNames",
      groups.map((name, g) => `${elements[g][0].dimension} ${g + 1} "${name}"`),
    ),
    section("Nodes", nodeLines(mesh, " ")),
    section(
      "Elements",
      elements.flatMap((some, g) =>
        some.map(({ code, nodes }) => [++count, code, 2, g + 1, g + 1, ...nodes.map((node) => node + 1)].join(" ")),
      ),
    ),
  ].join("");
}

/** The number and the place of each node. CalculiX reads at most 20 characters of a number. */
export function nodeLines(mesh: Mesh, separator: string): string[] {
  return Array.from({ length: nodeCount(mesh) }, (_, node) =>
    [node + 1, ...Array.from(mesh.coordinates.subarray(3 * node, 3 * node + 3), (x) => Number(x.toFixed(12)))].join(
      separator,
    ),
  );
}
