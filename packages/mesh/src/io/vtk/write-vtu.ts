import { cellCount, cellOf, nodeCount } from "../../access.ts";
import { flagsOf, indices } from "../../index-sets.ts";
import type { Mesh } from "../../mesh.ts";
import { OptionChecker } from "../../options.ts";
import { cellOrientation } from "../../topology.ts";
import { checkFrame, type Frame, natureOf, type ResultField, tableOf } from "../results.ts";
import { GROUP_PREFIX, VTK_TYPES, vtkOrder } from "./cell-kinds.ts";
import { dataArray } from "./data-array.ts";
import { attribute, vtkDocument } from "./document.ts";

export interface VtuOptions extends Omit<Frame, "time"> {
  /** The cells to write, by index. Default: all. */
  readonly cells?: ArrayLike<number>;
  /** Numbers of the whole mesh, by name. ParaView shows them as field data. */
  readonly scalars?: ReadonlyMap<string, number>;
}

const LAYOUTS = { vector: ["x", "y", "z"], tensor: ["xx", "yy", "zz", "xy", "yz", "xz"] };

/**
 * A compressed VTK unstructured grid (`.vtu`), with each group as an array of flags. Every node is written, so a
 * point's id is the node's index. Volumes in mirror order are turned round. Vectors (`x y`, `x y z`) and symmetric
 * tensors (`xx yy zz xy`, and with `xz yz`) are filled up and ordered as ParaView expects. Fields of the wrong size or
 * with one name twice are a `MeshError`.
 */
export function writeVtu(mesh: Mesh, options: VtuOptions = {}): Uint8Array {
  const check = new OptionChecker("writeVtu", options, ["cells", "nodeFields", "cellFields", "scalars"]);
  const { cells = indices(cellCount(mesh)), nodeFields = [], cellFields = [], scalars = [] } = options;
  const written = Int32Array.from(cells, (cell) => {
    if (Number.isInteger(cell) && cell >= 0 && cell < cellCount(mesh)) return cell;
    throw check.invalid("cells", `indices of the mesh's ${cellCount(mesh)} cells`, cell);
  });
  checkFrame("writeVtu", mesh, options);
  const nodes = indices(nodeCount(mesh));
  return vtkDocument("UnstructuredGrid", [
    "<FieldData>\n",
    ...[...scalars].flatMap(([name, value]) =>
      dataArray(`${attribute("Name", name)} NumberOfTuples="1"`, Float64Array.of(value)),
    ),
    "</FieldData>\n",
    `<Piece NumberOfPoints="${nodes.length}" NumberOfCells="${written.length}">\n<Points>\n`,
    ...dataArray(' Name="Points" NumberOfComponents="3"', mesh.coordinates),
    "</Points>\n<Cells>\n",
    ...cellArrays(mesh, written),
    "</Cells>\n<PointData>\n",
    ...nodeFields.flatMap((field) => fieldArray(field, nodes)),
    ...groupArrays(mesh.nodeGroups, nodes.length, nodes),
    "</PointData>\n<CellData>\n",
    ...cellFields.flatMap((field) => fieldArray(field, written)),
    ...groupArrays(mesh.cellGroups, cellCount(mesh), written),
    "</CellData>\n</Piece>\n",
  ]);
}

function groupArrays(groups: Mesh["cellGroups"], count: number, items: Int32Array) {
  return [...groups].flatMap(([name, members]) => {
    const flags = flagsOf(members, count);
    return dataArray(
      attribute("Name", GROUP_PREFIX + name),
      new Uint8Array(items.length).map((_, i) => flags[items[i]]),
    );
  });
}

function cellArrays(mesh: Mesh, cells: Int32Array) {
  const connectivity = new Int32Array(cells.reduce((length, cell) => length + cellOf(mesh, cell).nodeCount, 0));
  const offsets = new Int32Array(cells.length);
  const types = new Uint8Array(cells.length);
  const orders: number[][] = [];
  let end = 0;
  cells.forEach((cell, i) => {
    const { type, dimension } = cellOf(mesh, cell);
    const mirrored = dimension === 3 && cellOrientation(mesh, cell) < 0;
    const kind = 2 * mesh.cellTypes[cell] + Number(mirrored);
    orders[kind] ??= vtkOrder(type, mirrored);
    for (const a of orders[kind]) connectivity[end++] = mesh.cellNodes[mesh.cellOffsets[cell] + a];
    offsets[i] = end;
    types[i] = VTK_TYPES[type];
  });
  return Object.entries({ connectivity, offsets, types }).flatMap(([name, values]) =>
    dataArray(attribute("Name", name), values),
  );
}

function fieldArray(field: ResultField, items: Int32Array) {
  const nature = natureOf(field);
  const names = nature ? LAYOUTS[nature] : field.components;
  const labels = names.map((component, k) => attribute(`ComponentName${k}`, component));
  const attributes =
    attribute("Name", field.name) + attribute("NumberOfComponents", names.length || 1) + labels.join("");
  return dataArray(attributes, tableOf(field, items, names));
}
