import { cellCount, cellLabel, cellOf, nodeCount, nodesOf, positionOf } from "../access.ts";
import { MeshBuilder } from "../builder.ts";
import { referenceCell } from "../cells/reference-cell.ts";
import { flagsOf } from "../index-sets.ts";
import { interpolate } from "../interpolate.ts";
import type { CellType, Mesh } from "../mesh.ts";
import { OptionChecker } from "../options.ts";
import { type Selection, selectCells } from "../selection.ts";

const FORMS: readonly (readonly [open: CellType, complete: CellType])[] = [
  ["QUAD8", "QUAD9"],
  ["TRIA6", "TRIA7"],
];

/**
 * Gives each quadratic face of `of` a centre node where its other nodes place it: QUAD8 becomes QUAD9, and TRIA6 TRIA7.
 * A centre node that exists is moved there. Indices stay, and a new node joins the node groups that hold all its
 * face's.
 */
export function centreFaces(mesh: Mesh, options: { readonly of?: Selection } = {}): Mesh {
  new OptionChecker("centreFaces", options, ["of"]);
  const chosen = flagsOf(selectCells(mesh, options.of ?? { all: true }, 2), cellCount(mesh));
  const builder = new MeshBuilder();
  const [added, moved]: [number[], Map<number, readonly number[]>] = [[], new Map()];
  builder.addNodes(nodeCount(mesh)).set(mesh.coordinates);
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    const [{ type }, nodes] = [cellOf(mesh, cell), Array.from(nodesOf(mesh, cell))];
    const form = chosen[cell] ? FORMS.find((pair) => pair.includes(type)) : undefined;
    if (form) {
      const open = referenceCell(form[0]);
      const rim = nodes.slice(0, open.nodeCount).map((node) => positionOf(mesh, node));
      const centre = interpolate(open, rim, open.centre);
      if (type === open.type) added.push(cell);
      if (type === open.type) nodes.push(builder.addNode(...centre));
      else moved.set(nodes[open.nodeCount], centre);
    }
    builder.addCell(form?.[1] ?? type, nodes);
  }
  for (const [name, members] of mesh.nodeGroups) {
    const [isMember, group] = [flagsOf(members, nodeCount(mesh)), builder.nodeGroups.named(name)];
    for (const [k, cell] of added.entries())
      if (nodesOf(mesh, cell).every((node) => isMember[node])) group.push(nodeCount(mesh) + k);
  }
  builder.nodeGroups.include(mesh.nodeGroups);
  const built = builder.build();
  for (const [node, place] of moved) built.coordinates.set(place, 3 * node);
  const labels = mesh.nodeLabels ?? Array.from({ length: nodeCount(mesh) }, (_, node) => node + 1);
  const nodeLabels = [...Array.from(labels), ...added.map((cell) => `centre of ${cellLabel(mesh, cell)}`)];
  return { ...built, cellGroups: mesh.cellGroups, cellLabels: mesh.cellLabels, nodeLabels };
}
