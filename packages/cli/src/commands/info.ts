import { cellCount, cellLabel, cellOf, cellQuality, type Mesh, nodeCount, nodesOfCells, selectCells } from "@fe/mesh";
import { openMesh } from "../open-mesh.ts";
import { counted, rounded } from "../text.ts";

/** `fe info` */
export async function info(path: string, { json }: { readonly json?: boolean }): Promise<void> {
  const facts = factsOf(await openMesh(path));
  console.log(json ? JSON.stringify(facts) : described(facts));
}

function factsOf(mesh: Mesh) {
  const all = selectCells(mesh, { all: true });
  const used =
    all.length > 0 ? nodesOfCells(mesh, all) : Int32Array.from({ length: nodeCount(mesh) }, (_, node) => node);
  const typesOf = (cells: Int32Array) => {
    const counts: Record<string, number> = {};
    for (const cell of cells) counts[cellOf(mesh, cell).type] = (counts[cellOf(mesh, cell).type] ?? 0) + 1;
    return counts;
  };
  const bound = (pick: typeof Math.min) =>
    [0, 1, 2].map((i) =>
      used.reduce((far, node) => pick(far, mesh.coordinates[3 * node + i]), mesh.coordinates[3 * used[0] + i]),
    );
  return {
    nodes: nodeCount(mesh),
    unusedNodes: all.length > 0 ? nodeCount(mesh) - used.length : nodeCount(mesh),
    cells: typesOf(all),
    from: bound(Math.min),
    to: bound(Math.max),
    cellGroups: Object.fromEntries(Array.from(mesh.cellGroups, ([name, cells]) => [name, typesOf(cells)])),
    nodeGroups: Object.fromEntries(Array.from(mesh.nodeGroups, ([name, { length }]) => [name, length])),
    quality: qualityOf(mesh),
  };
}

/** Of the faces and the volumes. */
function qualityOf(mesh: Mesh) {
  let [least, most, folded] = [{ jacobian: Infinity, cell: 0 }, { aspect: 0, cell: 0 }, 0];
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    if (cellOf(mesh, cell).dimension < 2) continue;
    const { jacobian, aspect } = cellQuality(mesh, cell);
    if (jacobian < least.jacobian) least = { jacobian, cell };
    if (aspect > most.aspect) most = { aspect, cell };
    if (jacobian <= 0) folded++;
  }
  if (least.jacobian === Infinity) return undefined;
  const [leastAt, mostAt] = [least, most].map(({ cell }) => cellLabel(mesh, cell));
  return {
    leastJacobian: least.jacobian,
    leastJacobianAt: leastAt,
    largestAspect: most.aspect,
    largestAspectAt: mostAt,
    folded,
  };
}

function described({
  nodes,
  unusedNodes,
  cells,
  from,
  to,
  cellGroups,
  nodeGroups,
  quality,
}: ReturnType<typeof factsOf>) {
  const listed = (counts: Record<string, number>) =>
    Object.entries(counts)
      .map(([type, count]) => `${count.toLocaleString("en")} ${type}`)
      .join(", ") || "none";
  const groups = [
    ...Object.entries(cellGroups).map(([name, counts]) => [JSON.stringify(name), listed(counts)]),
    ...Object.entries(nodeGroups).map(([name, count]) => [JSON.stringify(name), counted(count, "node")]),
  ];
  const width = groups.reduce((most, [name]) => Math.max(most, name.length), 0);
  return [
    `Nodes: ${nodes.toLocaleString("en")}${unusedNodes > 0 ? `, of which ${unusedNodes} are in no cell` : ""}`,
    `Cells: ${listed(cells)}`,
    `Extent: ${from.map((low, i) => `${"xyz"[i]} from ${rounded(low)} to ${rounded(to[i])}`).join(", ")}`,
    ...(quality
      ? [
          `Least Jacobian ratio: ${quality.leastJacobian.toPrecision(3)}, in element ${quality.leastJacobianAt}`,
          `Largest aspect ratio: ${quality.largestAspect.toPrecision(3)}, in element ${quality.largestAspectAt}`,
          `Folded or flat cells: ${quality.folded || "none"}`,
        ]
      : []),
    groups.length > 0 ? "Groups:" : "Groups: none",
    ...groups.map(([name, content]) => `  ${name.padEnd(width)}  ${content}`),
  ].join("\n");
}
