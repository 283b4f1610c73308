import { isDeepStrictEqual } from "node:util";
import { cellCount, type Mesh, nodesOf } from "@fe/mesh";
import type { Frame, ResultField, VtuContent } from "@fe/mesh/io";
import { InputError } from "@fe/model";

/** What a `.vtu` file of a run holds. */
export interface StoredStep extends VtuContent {
  readonly time: number;
  readonly file: string;
}

/**
 * Puts steps on one mesh, which has the cells of them all: contact faces come and go with the stages of a study. Fields
 * are NaN on the cells that their step lacks. Throws an InputError if the nodes differ.
 */
export function onCommonMesh(steps: readonly StoredStep[]): { mesh: Mesh; frames: Frame[] } {
  const { mesh: last } = steps[steps.length - 1];
  const odd = steps.find(({ mesh }) => !isDeepStrictEqual(mesh.coordinates, last.coordinates));
  if (odd) throw new InputError(`${odd.file} has other nodes than the last step, and the output holds one mesh`);

  const keyOf = (mesh: Mesh, cell: number) => `${mesh.cellTypes[cell]} ${nodesOf(mesh, cell)}`;
  const added: { readonly type: number; readonly nodes: Int32Array }[] = [];
  let known: Map<string, number> | undefined;
  const places = steps.map(({ mesh }) => {
    if (isDeepStrictEqual([mesh.cellTypes, mesh.cellNodes], [last.cellTypes, last.cellNodes])) return undefined;
    known ??= new Map(Array.from(last.cellTypes, (_, cell) => [keyOf(last, cell), cell]));
    const cells = known;
    return Array.from(mesh.cellTypes, (type, cell) => {
      const key = keyOf(mesh, cell);
      if (!cells.has(key)) cells.set(key, cellCount(last) + added.push({ type, nodes: nodesOf(mesh, cell) }) - 1);
      return cells.get(key) as number;
    });
  });

  const ends = [...last.cellOffsets];
  for (const { nodes } of added) ends.push(ends[ends.length - 1] + nodes.length);
  const mesh: Mesh =
    added.length === 0
      ? last
      : {
          ...last,
          cellTypes: Uint8Array.from([...last.cellTypes, ...added.map(({ type }) => type)]),
          cellOffsets: Int32Array.from(ends),
          cellNodes: Int32Array.from([...last.cellNodes, ...added.flatMap(({ nodes }) => [...nodes])]),
          cellLabels: Int32Array.from({ length: cellCount(last) + added.length }, (_, cell) => cell),
        };
  const frames = steps.map(({ time, nodeFields, cellFields }, s) => ({
    time,
    nodeFields,
    cellFields: cellFields.map((field) => spread(field, cellCount(mesh), places[s])),
  }));
  return { mesh, frames };
}

/** Over so many cells. Without `places`, its own are the first. */
function spread(field: ResultField, count: number, places?: readonly number[]): ResultField {
  const width = field.components.length || 1;
  if (!places && field.values.length === width * count) return field;
  const values = new Float64Array(width * count).fill(Number.NaN);
  field.values.forEach((value, k) => {
    values[places ? width * places[Math.floor(k / width)] + (k % width) : k] = value;
  });
  return { ...field, values };
}
