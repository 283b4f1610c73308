import { type Groups, MeshBuilder } from "../../builder.ts";
import { MeshError } from "../../error.ts";
import { indices, joined } from "../../index-sets.ts";
import type { CellType, Mesh } from "../../mesh.ts";
import { copyNodes, firstNotFinite, integersOf } from "../arrays.ts";
import { MED_TYPES, medOrder, WIDTHS } from "./cell-kinds.ts";
import { type Hdf5, withHdf5 } from "./hdf5.ts";

/** The one mesh of a MED file. */
interface Source {
  readonly file: Hdf5;
  /** The HDF5 group that holds NOE (nodes) and MAI (cells). */
  readonly geometry: string;
  /** The HDF5 group that holds NOEUD and ELEME, the families of nodes and of cells. */
  readonly families: string;
  readonly dimension: number;
  error(cause: string): MeshError;
}

type Labels = Int32Array | readonly (number | string)[];

/** Reads MED 2.3 to 4. Each node and cell has one family, which lists the groups that its members stand in. */
export function readMed(bytes: Uint8Array, fileName: string): Promise<Mesh> {
  return withHdf5(bytes, fileName, (file) => {
    const source = locate(file, (cause) => new MeshError(`${fileName}: ${cause}`));
    const builder = new MeshBuilder();
    const nodeLabels = readNodes(source, builder);
    const families = readFamilies(source, "ELEME", builder.cellGroups);
    const lists = cellKinds(source).map((kind) => {
      const path = `${source.geometry}/MAI/${kind}`;
      const first = builder.cellCount;
      const labels = readCells(source, path, MED_TYPES[kind], builder);
      joinFamilies(source, path, families, builder.cellGroups, first, labels.length);
      return labels;
    });
    const isNumbered = lists.every((list) => list instanceof Int32Array);
    const cellLabels = isNumbered ? joined(lists) : lists.flatMap((list) => Array.from<number | string>(list));
    return { ...builder.build(), nodeLabels, cellLabels };
  });
}

function locate(file: Hdf5, error: Source["error"]): Source {
  const names = file.children("/ENS_MAA");
  if (names.length === 0) throw error("the file holds no MED mesh.");
  if (names.length > 1) throw error(`the file holds several meshes ("${names.join('", "')}"). Export one alone.`);
  const mesh = `/ENS_MAA/${names[0]}`;
  if (file.attribute(mesh, "TYP")) throw error("structured grids are not supported. Export an unstructured mesh.");
  if (file.attribute(mesh, "REP")) throw error("only Cartesian coordinates are supported.");
  const dimension = file.attribute(mesh, "ESP") ?? file.attribute(mesh, "DIM") ?? 0;
  if (![1, 2, 3].includes(dimension)) throw error(`space cannot have ${dimension} dimensions.`);
  // Version 3 put the geometry under time steps, of which the first is the initial one, and moved the families out.
  return file.has(`${mesh}/NOE`)
    ? { file, error, dimension, geometry: mesh, families: `${mesh}/FAS` }
    : { file, error, dimension, geometry: `${mesh}/${file.children(mesh)[0] ?? "NOE"}`, families: `/FAS/${names[0]}` };
}

function cellKinds({ file, geometry, error }: Source): string[] {
  const present = file.children(`${geometry}/MAI`);
  const unknown = present.find((kind) => !Object.hasOwn(MED_TYPES, kind));
  if (unknown) throw error(`cells of the MED type "${unknown}" are not supported.`);
  return Object.keys(MED_TYPES).filter((kind) => present.includes(kind));
}

function readNodes(source: Source, builder: MeshBuilder): Labels {
  const path = `${source.geometry}/NOE`;
  const { count, values } = readColumns(source, `${path}/COO`, source.dimension);
  const labels = readLabels(source, path, 0, count);
  const coordinates = builder.addNodes(count);
  for (let n = 0, { dimension } = source; n < count; n++)
    for (let axis = 0; axis < dimension; axis++) coordinates[3 * n + axis] = values[axis * count + n];
  const stray = Math.floor(firstNotFinite(coordinates) / 3);
  if (stray >= 0)
    throw source.error(`node ${labels[stray]} lies at [${coordinates.subarray(3 * stray, 3 * stray + 3).join(", ")}].`);
  joinFamilies(source, path, readFamilies(source, "NOEUD", builder.nodeGroups), builder.nodeGroups, 0, count);
  return labels;
}

/** Cells refer to nodes by position, from 1, whatever numbers the nodes carry. */
function readCells(source: Source, path: string, type: CellType, builder: MeshBuilder): Labels {
  const order = medOrder(type);
  const { count, values } = readColumns(source, `${path}/NOD`, order.length);
  const labels = readLabels(source, path, builder.cellCount, count);
  const table = { values: integersOf(values), start: 0, rowStep: 1, columnStep: count };
  const stray = copyNodes(
    table,
    order,
    { lowest: 1, count: builder.nodeCount, first: 0 },
    builder.addCells(type, count),
  );
  if (stray < 0) return labels;
  const cell = Math.floor(stray / order.length);
  const node = values[(stray % order.length) * count + cell];
  throw source.error(`cell ${labels[cell]} uses node ${node}, but there are ${builder.nodeCount} nodes.`);
}

/** MED stores a table column after column. */
function readColumns({ file, error }: Source, path: string, width: number) {
  const values = file.numbers(path);
  const count = file.attribute(path, "NBR") ?? Math.floor(values.length / width);
  if (values.length !== count * width || !Number.isInteger(count))
    throw error(`${path} has ${values.length} values, not ${count} × ${width}.`);
  return { count, values };
}

/** Numbers or else names, both optional; without them, positions from `first` + 1. */
function readLabels({ file }: Source, path: string, first: number, count: number): Labels {
  const given = file.has(`${path}/NUM`)
    ? file.numbers(`${path}/NUM`)
    : file.has(`${path}/NOM`) && file.names(`${path}/NOM`, WIDTHS.label);
  if (!given) return indices(count, first + 1);
  if (given instanceof Int32Array && given.length === count && !given.includes(0)) return given;
  return Array.from({ length: count }, (_, i) => given[i] || first + i + 1);
}

/** For each family's number, the names of its groups. Those are created, even if they stay empty. */
function readFamilies({ file, families }: Source, kind: string, groups: Groups): Map<number | undefined, string[]> {
  return new Map(
    file.children(`${families}/${kind}`).map((family) => {
      const path = `${families}/${kind}/${family}`;
      const names = file.has(`${path}/GRO/NOM`) ? file.names(`${path}/GRO/NOM`, WIDTHS.group).filter(Boolean) : [];
      for (const name of names) groups.named(name);
      return [file.attribute(path, "NUM"), names];
    }),
  );
}

function joinFamilies(
  { file, error }: Source,
  path: string,
  families: ReturnType<typeof readFamilies>,
  groups: Groups,
  first: number,
  count: number,
): void {
  if (!file.has(`${path}/FAM`)) return;
  const numbers = file.numbers(`${path}/FAM`);
  if (numbers.length !== count) throw error(`${path}/FAM has ${numbers.length} values, not ${count}.`);
  for (let start = 0, end = 1; start < count; start = end++) {
    while (end < count && numbers[end] === numbers[start]) end++;
    for (const name of families.get(numbers[start]) ?? []) groups.addRange(name, first + start, first + end);
  }
}
