import { MeshBuilder } from "../../builder.ts";
import { indices } from "../../index-sets.ts";
import type { Mesh } from "../../mesh.ts";
import { requireReadable } from "../limits.ts";
import { bytesOf, concatenated, type ResultField } from "../results.ts";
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
 * Reads a VTK unstructured grid, as text, binary or appended data, plain or deflated. The groups that `writeVtu` has stored come
 * back. An array of integers on cells gives a group for each value, such as "MaterialID.2".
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
    for (let k = 0; k < points.length; k++)
      if (!Number.isFinite(points[k])) throw error(`a coordinate of point ${Math.floor(k / 3)} is ${points[k]}.`);
    builder.addNodes(points);
    const [types, ends] = [needed("Cells", "types", cells), needed("Cells", "offsets", cells)];
    const size = ends.at(-1) ?? 0;
    if (!(size >= 0 && size <= 27 * cells && Number.isInteger(size)))
      throw error(`${cells} cells cannot end at ${size}.`);
    addCells(builder, { types, ends, nodes: needed("Cells", "connectivity", size), first: firsts.PointData }, error);

    for (const [section, count, groups] of [
      ["PointData", nodes, builder.nodeGroups],
      ["CellData", cells, builder.cellGroups],
    ] as const) {
      for (const array of arraysIn(piece, section)) {
        const [name, width] = [array.attributes.get("Name") ?? "", countOf(array, "NumberOfComponents", "1")];
        if (width > 1000) throw error(`the array ${quote(name)} cannot have ${width} components.`);
        const values = reader.read(array, width * count);
        if (name.startsWith(GROUP_PREFIX)) {
          const members = groups.named(name.slice(GROUP_PREFIX.length));
          for (let item = 0; item < count; item++) if (values[item]) members.push(firsts[section] + item);
          continue;
        }
        const isRegion = section === "CellData" && width === 1 && array.attributes.get("type")?.includes("Int");
        for (const [value, members] of isRegion ? regionsOf(values) : [])
          groups.include(new Map([[`${name}.${value}`, members]]), (cell) => firsts.CellData + cell);
        const named = Array.from({ length: width }, (_, k) => array.attributes.get(`ComponentName${k}`));
        const components =
          width === 1 && !named[0] ? [] : named.map((own, k) => own ?? (width === 3 ? "xyz"[k] : `${k}`));
        const field = { name, components, values: values instanceof Float64Array ? values : Float64Array.from(values) };
        fields[section].set(name, [...(fields[section].get(name) ?? []), field]);
      }
    }
  }
  const whole = (all: Map<string, ResultField[]>, count: number) =>
    Array.from(all.values(), joined).filter(
      ({ name, components, values }) => name && values.length === count * (components.length || 1),
    );
  const scalars = arraysIn(content, "FieldData")
    .filter(({ attributes }) => attributes.get("NumberOfTuples") === "1" && !attributes.has("NumberOfComponents"))
    .map((array): [string, number] => [array.attributes.get("Name") ?? "", reader.read(array, 1)[0]]);
  // VTK counts from zero.
  const [nodeLabels, cellLabels] = [builder.nodeCount, builder.cellCount].map(indices);
  return {
    mesh: { ...builder.build(), nodeLabels, cellLabels },
    nodeFields: whole(fields.PointData, builder.nodeCount),
    cellFields: whole(fields.CellData, builder.cellCount),
    scalars: new Map(scalars),
  };
}

function addCells(
  builder: MeshBuilder,
  { types, ends, nodes, first }: Record<"types" | "ends" | "nodes", Numbers> & { first: number },
  error: (cause: string) => Error,
): void {
  const kinds: ReturnType<typeof kindOfCode>[] = [];
  const count = builder.nodeCount - first;
  for (let cell = 0, start = 0; cell < types.length; start = ends[cell++]) {
    kinds[types[cell]] ??= kindOfCode(types[cell]);
    const kind = kinds[types[cell]];
    if (!kind) throw error(`cell ${cell} has VTK's type ${types[cell]}, which is not supported.`);
    const { type, order, room } = kind;
    if (ends[cell] - start !== order.length)
      throw error(`cell ${cell} has ${ends[cell] - start} points, but a ${type} has ${order.length}.`);
    for (let a = 0; a < order.length; a++) {
      const node = nodes[start + a];
      if (!(node >= 0 && node < count && Number.isInteger(node)))
        throw error(`cell ${cell} uses point ${node}, but there are ${count}.`);
      room[order[a]] = first + node;
    }
    builder.addCell(type, room);
  }
}

function regionsOf(values: Numbers): Map<number, number[]> {
  const regions = new Map<number, number[]>();
  for (let cell = 0; cell < values.length && regions.size <= MOST_REGIONS; cell++) {
    if (!regions.has(values[cell])) regions.set(values[cell], []);
    regions.get(values[cell])?.push(cell);
  }
  return regions.size > MOST_REGIONS ? new Map() : regions;
}

function joined(pieces: readonly ResultField[]): ResultField {
  if (pieces.length === 1) return pieces[0];
  return { ...pieces[0], values: new Float64Array(concatenated(pieces.map(({ values }) => bytesOf(values))).buffer) };
}
