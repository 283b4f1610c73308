import { cellCount, cellOf, highestDimension, nodesOf } from "../access.ts";
import { MeshBuilder } from "../builder.ts";
import { referenceCell } from "../cells/reference-cell.ts";
import { sortedSet } from "../index-sets.ts";
import type { CellType, Mesh } from "../mesh.ts";
import { OptionChecker } from "../options.ts";
import { fillsSpace } from "../orientation.ts";
import { type Selection, selectCells } from "../selection.ts";
import { type CellsAtNodes, cellOrientation, cellsAtNodes, senseAsSide, sideCorners } from "../topology.ts";
import { newGroupName } from "./groups.ts";

/**
 * Adds the group `name`: the boundary of the cells of the highest dimension in `of` (default: all). Normals point
 * outwards, from mirrored cells too; the free edges of a surface in space follow their cells' node order. A face that
 * the mesh already has is reused if it points the right way. New ones come last, so indices stay valid. A closed
 * surface has no skin, and gives an empty group.
 */
export function skin(mesh: Mesh, options: { readonly name: string; readonly of?: Selection }): Mesh {
  const check = new OptionChecker("skin", options, ["name", "of"]);
  const name = newGroupName(check, mesh.cellGroups, options.name);
  const of = options.of ?? { all: true };
  const dimension = highestDimension(mesh, selectCells(mesh, of));
  if (dimension === 0) throw check.invalid("of", "a selection with lines, faces or volumes", of);

  const builder = new MeshBuilder();
  for (let cell = 0; cell < cellCount(mesh); cell++) builder.addCell(cellOf(mesh, cell).type, nodesOf(mesh, cell));
  const existing = new Map<string, number>();
  for (const face of selectCells(mesh, { all: true }, dimension - 1)) {
    existing.set(keyOf(cellOf(mesh, face).type, nodesOf(mesh, face)), face);
  }
  const faces = freeSides(mesh, selectCells(mesh, of, dimension), dimension).map(
    ({ type, nodes }) => existing.get(keyOf(type, nodes)) ?? builder.addCell(type, nodes),
  );
  const { cellTypes, cellOffsets, cellNodes } = builder.build();
  const cellGroups = new Map(mesh.cellGroups).set(name, sortedSet(faces));
  // Counting on would give new cells numbers that the file uses for others.
  const labels = mesh.cellLabels;
  const cellLabels =
    labels && Array.from(cellTypes, (_, cell) => labels[cell] ?? `${name}#${cell - labels.length + 1}`);
  return { ...mesh, cellTypes, cellOffsets, cellNodes, cellGroups, cellLabels };
}

function freeSides(mesh: Mesh, cells: Int32Array, dimension: number) {
  const around = cellsAtNodes(mesh, cells);
  const hasInside = fillsSpace(mesh, dimension);
  const free: { type: CellType; nodes: number[] }[] = [];
  for (const cell of cells) {
    for (const side of cellOf(mesh, cell).sides) {
      const corners = sideCorners(mesh, cell, side.nodes);
      // The side of a collapsed cell may have shrunk to an edge or a point.
      if (isShared(mesh, around, cell, corners) || new Set(corners).size < dimension) continue;
      const nodes = side.nodes.map((a) => mesh.cellNodes[mesh.cellOffsets[cell] + a]);
      const reversed = hasInside && cellOrientation(mesh, cell) < 0;
      free.push({ type: side.type, nodes: reversed ? referenceCell(side.type).mirror.map((a) => nodes[a]) : nodes });
    }
  }
  return free;
}

function isShared(mesh: Mesh, { offsets, cells }: CellsAtNodes, cell: number, corners: readonly number[]): boolean {
  for (let i = offsets[corners[0]]; i < offsets[corners[0] + 1]; i++) {
    if (cells[i] !== cell && senseAsSide(mesh, cells[i], corners) !== 0) return true;
  }
  return false;
}

/** The same for faces with the same corners that turn the same way, whichever corner they start from. */
function keyOf(type: CellType, nodes: ArrayLike<number>): string {
  const corners = Array.from(nodes).slice(0, referenceCell(type).cornerCount);
  const first = corners.length > 2 ? corners.indexOf(Math.min(...corners)) : 0;
  return `${type} ${corners.map((_, a) => corners[(first + a) % corners.length])}`;
}
