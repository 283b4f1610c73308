import { type Mesh, nodesOf, nodesOfCells, selectCells } from "@fe/mesh";
import { type Frame, writeGmsh, writeMed, writeVtu } from "@fe/mesh/io";
import { InputError, locateErrors, type Model } from "@fe/model";
import type { Step } from "@fe/nonlinear";

export const FORMATS = ["vtu", "med", "msh"] as const;
export type Format = (typeof FORMATS)[number];

/** The bytes of a mesh with some frames. A VTU file holds only one. */
export function encoded(format: Format, mesh: Mesh, frames: readonly Frame[]): Uint8Array {
  if (format === "vtu" && frames.length > 1) throw new InputError("a .vtu file holds one step: write .med or .msh");
  const { time: _, ...fields } = frames[0] ?? {};
  return locateErrors(format, () =>
    format === "vtu" ? writeVtu(mesh, fields) : (format === "med" ? writeMed : writeGmsh)(mesh, frames),
  );
}

/** Returns what gives the bytes of a step of a model in a format. */
export function stepEncoder(model: Model): (format: Format, step: Step) => Uint8Array {
  const shown = new Set(cellsToShow(model));
  const { cellGroups } = model.userMesh;
  // A file has an array for each group, so it gets only those by which a viewer can tell the parts apart.
  const groups = [...cellGroups].filter(([, cells]) => cells.length > 0 && cells.every((cell) => shown.has(cell)));
  const mesh = { ...model.userMesh, nodeGroups: new Map(), cellGroups: new Map(groups.slice(0, MOST_GROUPS)) };
  return (format, step) => {
    const fields = step.fieldNames.map(step.field);
    const [nodeFields, cellFields] = [false, true].map((is) => fields.filter(({ onCells = false }) => onCells === is));
    if (format !== "vtu") return encoded(format, step.mesh, [{ time: step.time, nodeFields, cellFields }]);
    const hasValue = (cell: number) =>
      cellFields.some(({ values, components }) => !Number.isNaN(values[cell * (components.length || 1)]));
    const cells = selectCells(mesh, { all: true }).filter((cell) => shown.has(cell) || hasValue(cell));
    return writeVtu(mesh, { cells, scalars: step.scalars, nodeFields, cellFields });
  };
}

const MOST_GROUPS = 100;

/** The cells of the parts, and whatever else moves, such as rigid surfaces. Other faces without results would only flicker on their solid. */
function cellsToShow({ userMesh: mesh, parts, unknowns, partOf }: Model): Int32Array {
  const inParts = new Set(nodesOfCells(mesh, Int32Array.from(parts.flatMap((part) => Array.from(part.cells)))));
  const known = new Set(unknowns.nodeOf);
  return selectCells(mesh, { all: true }).filter((cell) => {
    const nodes = nodesOf(mesh, cell);
    return partOf(cell) || (nodes.every((node) => known.has(node)) && nodes.some((node) => !inParts.has(node)));
  });
}
