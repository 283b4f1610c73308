import { nodeCount, nodesOf, nodesOfCells, selectCells } from "@fe/mesh";
import { type ResultField, writeVtu } from "@fe/mesh/io";
import type { Model } from "../model.ts";
import { nodePlace, valueAt } from "../value.ts";
import type { Snapshot } from "./snapshot.ts";
import { splitFields } from "./split-fields.ts";

const MOST_GROUPS = 100;

/**
 * Returns what gives the `.vtu` of a step of a model, with every field and the `thickness` of shells. Its cells are
 * those of the parts, rigid surfaces, and faces that have results.
 */
export function vtuWriter(model: Model): (step: Snapshot) => Uint8Array {
  const shown = new Set(cellsToShow(model));
  const { cellGroups } = model.userMesh;
  // A file has an array for each group, so it gets only those by which a viewer can tell the parts apart.
  const groups = [...cellGroups].filter(([, cells]) => cells.length > 0 && cells.every((cell) => shown.has(cell)));
  const mesh = { ...model.userMesh, nodeGroups: new Map(), cellGroups: new Map(groups.slice(0, MOST_GROUPS)) };
  const thickness = thicknessOf(model);
  return (step) => {
    const [{ fieldNames, scalars }, { nodeFields: own, cellFields }] = [step, splitFields(step)];
    const hasValue = (cell: number) =>
      cellFields.some(({ values, components }) => !Number.isNaN(values[cell * (components.length || 1)]));
    const cells = selectCells(mesh, { all: true }).filter((cell) => shown.has(cell) || hasValue(cell));
    const nodeFields = fieldNames.includes("thickness") ? own : [...own, ...thickness];
    return writeVtu(mesh, { cells, scalars, nodeFields, cellFields });
  };
}

/**
 * The cells of the parts, and whatever else moves, such as rigid surfaces. Other faces without results would only
 * flicker on their solid.
 */
function cellsToShow({ userMesh: mesh, parts, unknowns, partOf }: Model): Int32Array {
  const inParts = new Set(nodesOfCells(mesh, Int32Array.from(parts.flatMap((part) => Array.from(part.cells)))));
  const known = new Set(unknowns.nodeOf);
  return selectCells(mesh, { all: true }).filter((cell) => {
    const nodes = nodesOf(mesh, cell);
    return partOf(cell) || (nodes.every((node) => known.has(node)) && nodes.some((node) => !inParts.has(node)));
  });
}

/** Where shells meet, that of the thickest. */
function thicknessOf({ userMesh: mesh, parts }: Model): ResultField[] {
  if (!parts.some(({ sheet }) => sheet)) return [];
  const values = new Float64Array(nodeCount(mesh)).fill(Number.NaN);
  for (const { sheet, cells } of parts)
    for (const node of sheet ? nodesOfCells(mesh, cells) : [])
      values[node] = Math.max(values[node] || 0, valueAt(sheet?.thickness ?? 0, nodePlace(mesh.coordinates, node, 0)));
  return [{ name: "thickness", components: [], values }];
}
