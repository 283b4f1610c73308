import { MeshBuilder } from "../../builder.ts";
import { flagged, indices } from "../../index-sets.ts";
import type { Mesh } from "../../mesh.ts";
import { copyNodes, firstNotFinite, integersOf } from "../arrays.ts";
import { bytesOf, concatenated } from "../bytes.ts";
import { requireReadable } from "../limits.ts";
import type { ResultField } from "../results.ts";
import { Scanner } from "../scanner.ts";
import { FORMAT_VERSION, formatOf } from "../signature.ts";
import { quote, withoutByteOrderMark } from "../text.ts";
import { GROUP_PREFIX, kindOfCode } from "./cell-kinds.ts";
import { ArrayReader, holdsNumbers, type Numbers } from "./read-array.ts";
import { childrenOf, readXml, type XmlElement } from "./xml.ts";

/** A mesh with its results. */
export interface VtuContent {
  readonly mesh: Mesh;
  readonly nodeFields: readonly ResultField[];
  readonly cellFields: readonly ResultField[];
  readonly scalars: ReadonlyMap<string, number>;
}

/** An array of integers with more values than this labels cells one by one, and gives no groups. */
const MOST_REGIONS = 1000;

/** Opens a VTK XML file of a type. Returns its scanner, its VTKFile element, and the one of that type in it. */
export function openVtk(bytes: Uint8Array, fileName: string, type: string) {
  requireReadable(bytes.length, fileName);
  const scanner = new Scanner(withoutByteOrderMark(bytes), fileName, { symbols: "<" });
  if ((formatOf(scanner.bytes) ?? 0) > FORMAT_VERSION) throw scanner.error("it was written by a newer fe.");
  const [file] = childrenOf(readXml(scanner), "VTKFile");
  const [content] = childrenOf(file, type);
  if (!content) throw scanner.error(`it holds no VTK ${type}.`, 0);
  return { scanner, file, content };
}

/**
 * Reads a VTK unstructured grid, as text, binary or appended data, plain or deflated. The groups that `writeVtu` has
 * stored come back. An array of integers on cells gives a group for each value, such as "MaterialID.2".
 */
export function readVtu(bytes: Uint8Array, fileName: string): VtuContent {
  const { scanner, file, content } = openVtk(bytes, fileName, "UnstructuredGrid");
  const [reader, builder] = [new ArrayReader(scanner, file), new MeshBuilder()];
  const countOf = (element: XmlElement, name: string, absent = "") => {
    const text = (element.attributes.get(name) ?? absent).trim();
    if (!/^\d{1,10}$/.test(text)) throw scanner.error(`${name} cannot be ${quote(text)}.`, element.start);
    return Number(text);
  };
  const arraysIn = (parent: XmlElement, name: string) =>
    childrenOf(childrenOf(parent, name)[0], "DataArray").filter(holdsNumbers);
  const fields = { PointData: new Map<string, ResultField[]>(), CellData: new Map<string, ResultField[]>() };
  const pieces = childrenOf(content, "Piece");

  for (const piece of pieces) {
    const [nodes, cells] = [countOf(piece, "NumberOfPoints"), countOf(piece, "NumberOfCells")];
    const needed = (section: string, name: string | undefined, count: number) => {
      const array = arraysIn(piece, section).find(({ attributes }) => !name || attributes.get("Name") === name);
      if (!array && count > 0) throw scanner.error(`a piece has no ${name ?? "points"}.`, piece.start);
      return array ? reader.read(array, count) : new Int32Array();
    };
    const firsts = { PointData: builder.nodeCount, CellData: builder.cellCount };
    const error = (cause: string) => scanner.error(cause, piece.start);
    const points = needed("Points", undefined, 3 * nodes);
    const [types, ends] = [needed("Cells", "types", cells), needed("Cells", "offsets", cells)];
    const size = ends.at(-1) ?? 0;
    if (!(size >= 0 && size <= 27 * cells && Number.isInteger(size)))
      throw error(`${cells} cells cannot end at ${size}.`);
    const given = needed("Cells", "connectivity", size);
    const [coordinates, connectivity] = [doublesOf(points), integersOf(given)];
    const stray = firstNotFinite(coordinates);
    if (stray >= 0) throw error(`a coordinate of point ${Math.floor(stray / 3)} is ${points[stray]}.`);
    builder.adopt(coordinates, connectivity);
    builder.addNodes(nodes).set(coordinates);
    addCells(builder, { types, ends, given, connectivity, first: firsts.PointData }, error);
    for (const [section, count, groups] of [
      ["PointData", nodes, builder.nodeGroups],
      ["CellData", cells, builder.cellGroups],
    ] as const) {
      for (const array of arraysIn(piece, section)) {
        const [name, width] = [array.attributes.get("Name") ?? "", countOf(array, "NumberOfComponents", "1")];
        if (width > 1000) throw error(`the array ${quote(name)} cannot have ${width} components.`);
        const values = reader.read(array, width * count);
        if (name.startsWith(GROUP_PREFIX)) {
          groups.add(name.slice(GROUP_PREFIX.length), flagged(values.subarray(0, count), firsts[section]));
          continue;
        }
        const isRegion = section === "CellData" && width === 1 && array.attributes.get("type")?.includes("Int");
        for (const [value, members] of isRegion ? regionsOf(values) : [])
          groups.include(new Map([[`${name}.${value}`, members]]), (cell) => firsts.CellData + cell);
        const named = Array.from({ length: width }, (_, k) => array.attributes.get(`ComponentName${k}`));
        const components =
          width === 1 && !named[0] ? [] : named.map((own, k) => own ?? (width === 3 ? "xyz"[k] : `${k}`));
        const field = { name, components, values: doublesOf(values) };
        fields[section].set(name, [...(fields[section].get(name) ?? []), field]);
      }
    }
  }
  const whole = (all: Map<string, ResultField[]>, count: number) =>
    Array.from(all.values(), ofAllPieces).filter(
      ({ name, components, values }) => name && values.length === count * (components.length || 1),
    );
  const scalars = arraysIn(content, "FieldData")
    .filter(({ attributes }) => attributes.get("NumberOfTuples") === "1" && !attributes.has("NumberOfComponents"))
    .map((array): [string, number] => [array.attributes.get("Name") ?? "", reader.read(array, 1)[0]]);
  // VTK counts from zero.
  const [nodeLabels, cellLabels] = [indices(builder.nodeCount), indices(builder.cellCount)];
  return {
    mesh: { ...builder.build(), nodeLabels, cellLabels },
    nodeFields: whole(fields.PointData, builder.nodeCount),
    cellFields: whole(fields.CellData, builder.cellCount),
    scalars: new Map(scalars),
  };
}

const doublesOf = (values: Numbers) => (values instanceof Float64Array ? values : Float64Array.from(values));

/**
 * The arrays of a piece, whose connectivity is also `given` as the file has it. `first` is the index of its first
 * point.
 */
interface Cells extends Record<"types" | "ends" | "given", Numbers> {
  readonly connectivity: Int32Array;
  readonly first: number;
}

function addCells(
  builder: MeshBuilder,
  { types, ends, given, connectivity, first }: Cells,
  error: (cause: string) => Error,
): void {
  const kinds: ReturnType<typeof kindOfCode>[] = [];
  const count = builder.nodeCount - first;
  for (let cell = 0, end = 0; cell < types.length; cell = end) {
    const code = types[cell];
    kinds[code] ??= kindOfCode(code);
    const kind = kinds[code];
    if (!kind) throw error(`cell ${cell} has VTK's type ${code}, which is not supported.`);
    const { type, order } = kind;
    const start = cell === 0 ? 0 : ends[cell - 1];
    end = endOfRun(types, ends, cell, start, order.length);
    if (end === cell) throw error(`cell ${cell} has ${ends[cell] - start} points, but a ${type} has ${order.length}.`);
    if (ends[end - 1] > given.length) throw error(`cell ${end - 1} ends after the last cell.`);
    const target = builder.addCells(type, end - cell);
    const table = { values: connectivity, start, rowStep: order.length, columnStep: 1 };
    const stray = copyNodes(table, order, { lowest: 0, count, first }, target);
    if (stray >= 0)
      throw error(
        `cell ${cell + Math.floor(stray / order.length)} uses point ${given[start + stray]}, but there are ${count}.`,
      );
  }
}

/** Where the cells end that have the type of the first, and so many points. */
function endOfRun(types: Numbers, ends: Numbers, first: number, start: number, width: number): number {
  let cell = first;
  for (let end = start + width; cell < types.length && types[cell] === types[first] && ends[cell] === end; end += width)
    cell++;
  return cell;
}

function regionsOf(values: Numbers): Map<number, number[]> {
  const regions = new Map<number, number[]>();
  for (let cell = 0; cell < values.length && regions.size <= MOST_REGIONS; cell++) {
    if (!regions.has(values[cell])) regions.set(values[cell], []);
    regions.get(values[cell])?.push(cell);
  }
  return regions.size > MOST_REGIONS ? new Map() : regions;
}

function ofAllPieces(pieces: readonly ResultField[]): ResultField {
  if (pieces.length === 1) return pieces[0];
  return { ...pieces[0], values: new Float64Array(concatenated(pieces.map(({ values }) => bytesOf(values))).buffer) };
}
