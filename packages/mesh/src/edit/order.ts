import { cellCount, cellLabel, cellOf, nodeCount, nodeLabel, nodesOf, positionOf } from "../access.ts";
import { MeshBuilder } from "../builder.ts";
import { referenceCell } from "../cells/reference-cell.ts";
import { flagged, flagsOf } from "../index-sets.ts";
import { interpolate } from "../interpolate.ts";
import type { CellType, Mesh } from "../mesh.ts";
import { OptionChecker } from "../options.ts";
import { cornersOf } from "../topology.ts";
import { keepNodes } from "./keep-nodes.ts";

const QUADRATIC: Partial<Record<CellType, CellType>> = {
  SEG2: "SEG3",
  TRIA3: "TRIA6",
  QUAD4: "QUAD8",
  TETRA4: "TETRA10",
  PENTA6: "PENTA15",
  PYRAM5: "PYRAM13",
  HEXA8: "HEXA20",
};

const COMPLETE: Partial<Record<CellType, CellType>> = { QUAD8: "QUAD9", PENTA15: "PENTA18", HEXA20: "HEXA27" };

/**
 * Gives linear cells midside nodes and, with `complete`, gives quadrangles, prisms and hexahedra their centre nodes too
 * (QUAD9, PENTA18, HEXA27). The geometry is unchanged, and so are the indices of cells and of old nodes. A new node
 * joins the node groups that hold all the corners it lies between. Pyramids have no complete form: a `MeshError`.
 */
export function toQuadratic(mesh: Mesh, options: { readonly complete?: boolean } = {}): Mesh {
  const check = new OptionChecker("toQuadratic", options, ["complete"]);
  const { complete = false } = options;
  if (typeof complete !== "boolean") throw check.invalid("complete", "true or false", complete);
  const builder = new MeshBuilder();
  builder.addNodes(nodeCount(mesh)).set(mesh.coordinates);
  const known = nodesBetweenCorners(mesh);
  const added: number[][] = [];
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    const old = cellOf(mesh, cell);
    if (complete && old.family === "pyramid") {
      throw check.error(`"complete" cannot hold for cell ${cellLabel(mesh, cell)}: no pyramid conforms to a QUAD9.`);
    }
    const quadratic = QUADRATIC[old.type] ?? old.type;
    const { type, parents, nodes: places, dimension } = referenceCell((complete && COMPLETE[quadratic]) || quadratic);
    const nodes = Array.from(nodesOf(mesh, cell));
    const positions = nodes.map((node) => positionOf(mesh, node));
    for (let a = old.nodeCount; a < parents.length; a++) {
      const corners = distinctCorners(nodes, parents[a]);
      const key = corners.join();
      let node = corners.length === 1 ? corners[0] : known.get(key);
      if (node === undefined) {
        node = builder.addNode(...interpolate(old, positions, places.subarray(a * dimension, (a + 1) * dimension)));
        known.set(key, node);
        added.push(corners);
      }
      nodes.push(node);
    }
    builder.addCell(type, nodes);
  }
  for (const [name, members] of mesh.nodeGroups) {
    const isMember = flagsOf(members, nodeCount(mesh));
    const group = builder.nodeGroups.named(name);
    for (const [i, corners] of added.entries()) if (corners.every((c) => isMember[c])) group.push(nodeCount(mesh) + i);
  }
  builder.nodeGroups.include(mesh.nodeGroups);
  // A new node is called after its corners, "12-13", which the user can find in the file.
  const labelOf = (corners: number[]) => corners.map((corner) => nodeLabel(mesh, corner)).join("-");
  const nodeLabels = mesh.nodeLabels && [...Array.from(mesh.nodeLabels), ...added.map(labelOf)];
  return { ...builder.build(), cellGroups: mesh.cellGroups, cellLabels: mesh.cellLabels, nodeLabels };
}

/**
 * Reduces every cell to its corners. The nodes that thereby fall out of use are removed, from groups too, and the rest
 * close up in order. Cells keep their indices.
 */
export function toLinear(mesh: Mesh): Mesh {
  const builder = new MeshBuilder();
  for (let cell = 0; cell < cellCount(mesh); cell++) builder.addCell(cellOf(mesh, cell).linear, cornersOf(mesh, cell));
  const { cellTypes, cellOffsets, cellNodes } = builder.build();
  const [wasUsed, isUsed] = [mesh.cellNodes, cellNodes].map((nodes) => flagsOf(nodes, nodeCount(mesh)));
  const kept = flagged(isUsed.map((used, node) => used || 1 - wasUsed[node]));
  return keepNodes({ ...mesh, cellTypes, cellOffsets, cellNodes }, kept);
}

/** The nodes that quadratic cells already have, by their corners, so that raised neighbours share them. */
function nodesBetweenCorners(mesh: Mesh): Map<string, number> {
  const known = new Map<string, number>();
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    const { order, parents, cornerCount } = cellOf(mesh, cell);
    if (order !== 2) continue;
    const nodes = nodesOf(mesh, cell);
    for (let a = cornerCount; a < nodes.length; a++) known.set(distinctCorners(nodes, parents[a]).join(), nodes[a]);
  }
  return known;
}

/** Sorted, and without the repeats of a collapsed cell. */
function distinctCorners(nodes: ArrayLike<number>, local: readonly number[]): number[] {
  return local
    .map((a) => nodes[a])
    .sort((a, b) => a - b)
    .filter((node, i, sorted) => node !== sorted[i - 1]);
}
