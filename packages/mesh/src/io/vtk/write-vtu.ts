import { cellCount, cellOf, nodeCount } from "../../access.ts";
import { indices } from "../../index-sets.ts";
import type { Mesh } from "../../mesh.ts";
import { OptionChecker } from "../../options.ts";
import { cellOrientation } from "../../topology.ts";
import { VTK_TYPES, vtkOrder } from "./cell-kinds.ts";
import { dataArray } from "./data-array.ts";
import { attribute, vtkDocument } from "./document.ts";

/** Values at every node, or every cell, of a mesh. */
export interface Field {
  readonly name: string;
  /** The components' names. A scalar has one or none. */
  readonly components: readonly string[];
  /** `values[item * components.length + component]`, NaN where the field is not defined. */
  readonly values: Float64Array;
}

export interface VtuOptions {
  /** The cells to write, by index. Default: all. */
  readonly cells?: ArrayLike<number>;
  readonly nodeFields?: readonly Field[];
  /** With values for every cell of the mesh, whether it is written or not. */
  readonly cellFields?: readonly Field[];
  /** Numbers of the whole mesh, by name. ParaView shows them as field data. */
  readonly scalars?: ReadonlyMap<string, number>;
}

/**
 * ParaView knows vectors and tensors by the count and order of their components, not by name. So a field that has just
 * the `given` components, in any order, is `written` in its order, with zeros for those that it lacks.
 */
const LAYOUTS = [
  { given: ["x y", "x y z"], written: ["x", "y", "z"] },
  { given: ["xx xy yy zz", "xx xy xz yy yz zz"], written: ["xx", "yy", "zz", "xy", "yz", "xz"] },
];

/**
 * A binary VTK unstructured grid (`.vtu`). Every node is written, so a point's id is the node's index. Volumes in mirror
 * order are turned round. Vectors (`x y`, `x y z`) and symmetric tensors (`xx yy zz xy`, and with `xz yz`) are filled up
 * and ordered as ParaView expects. Fields of the wrong size or with one name twice are a `MeshError`.
 */
export function writeVtu(mesh: Mesh, options: VtuOptions = {}): Uint8Array {
  const check = new OptionChecker("writeVtu", options, ["cells", "nodeFields", "cellFields", "scalars"]);
  const { cells = indices(cellCount(mesh)), nodeFields = [], cellFields = [], scalars = [] } = options;
  const written = Int32Array.from(cells, (cell) => {
    if (Number.isInteger(cell) && cell >= 0 && cell < cellCount(mesh)) return cell;
    throw check.invalid("cells", `indices of the mesh's ${cellCount(mesh)} cells`, cell);
  });
  checkFields(check, nodeFields, nodeCount(mesh), "node");
  checkFields(check, cellFields, cellCount(mesh), "cell");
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
    "</PointData>\n<CellData>\n",
    ...cellFields.flatMap((field) => fieldArray(field, written)),
    "</CellData>\n</Piece>\n",
  ]);
}

function checkFields(check: OptionChecker, fields: readonly Field[], count: number, kind: string): void {
  for (const [i, { name, components, values }] of fields.entries()) {
    if (name === "") throw check.error(`a ${kind} field has no name.`);
    if (fields.findIndex((field) => field.name === name) < i)
      throw check.error(`two ${kind} fields are called "${name}".`);
    const width = components.length || 1;
    if (values.length !== count * width) {
      throw check.error(`the field "${name}" has ${values.length} values, not ${width} for each of ${count} ${kind}s.`);
    }
  }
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

function fieldArray({ name, components, values }: Field, items: Int32Array) {
  const names = LAYOUTS.find(({ given }) => given.includes(components.toSorted().join(" ")))?.written;
  const width = components.length || 1;
  const sources = names?.map((component) => components.indexOf(component)) ?? indices(width);
  const table = new Float64Array(items.length * sources.length);
  for (let i = 0, at = 0; i < items.length; i++) {
    const start = items[i] * width;
    // Where the field is not defined, neither are the components that fill it up.
    const filler = Number.isNaN(values[start]) ? Number.NaN : 0;
    for (const source of sources) table[at++] = source < 0 ? filler : values[start + source];
  }
  const labels = (names ?? components).map((component, k) => attribute(`ComponentName${k}`, component));
  return dataArray(attribute("Name", name) + attribute("NumberOfComponents", sources.length) + labels.join(""), table);
}
