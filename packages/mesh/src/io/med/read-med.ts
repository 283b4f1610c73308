import { type Groups, MeshBuilder } from "../../builder.ts";
import { MeshError } from "../../error.ts";
import type { CellType, Mesh } from "../../mesh.ts";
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

type Label = number | string;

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
      joinFamilies(source, path, families, first, labels.length);
      return labels;
    });
    return { ...builder.build(), nodeLabels, cellLabels: ([] as Label[]).concat(...lists) };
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

function readNodes(source: Source, builder: MeshBuilder): Label[] {
  const path = `${source.geometry}/NOE`;
  const { count, at } = readColumns(source, `${path}/COO`, source.dimension);
  const labels = readLabels(source, path, 0, count);
  for (let n = 0; n < count; n++) {
    const [x, y, z] = [at(n, 0), at(n, 1) ?? 0, at(n, 2) ?? 0];
    if (!Number.isFinite(x + y + z)) throw source.error(`node ${labels[n]} lies at [${x}, ${y}, ${z}].`);
    builder.addNode(x, y, z);
  }
  joinFamilies(source, path, readFamilies(source, "NOEUD", builder.nodeGroups), 0, count);
  return labels;
}

function readCells(source: Source, path: string, type: CellType, builder: MeshBuilder): Label[] {
  const order = medOrder(type);
  const { count, at } = readColumns(source, `${path}/NOD`, order.length);
  const labels = readLabels(source, path, builder.cellCount, count);
  const nodes = new Int32Array(order.length);
  for (let c = 0; c < count; c++) {
    for (let a = 0; a < order.length; a++) {
      // Cells refer to nodes by position, from 1, whatever numbers the nodes carry.
      const node = at(c, a);
      if (!(node >= 1 && node <= builder.nodeCount)) {
        throw source.error(`cell ${labels[c]} uses node ${node}, but there are ${builder.nodeCount} nodes.`);
      }
      nodes[order[a]] = node - 1;
    }
    builder.addCell(type, nodes);
  }
  return labels;
}

/** MED stores a table column after column. */
function readColumns({ file, error }: Source, path: string, width: number) {
  const values = file.numbers(path);
  const count = file.attribute(path, "NBR") ?? Math.floor(values.length / width);
  if (values.length !== count * width) throw error(`${path} has ${values.length} values, not ${count} × ${width}.`);
  return { count, at: (row: number, column: number) => values[column * count + row] };
}

/** Numbers or else names, both optional; without them, positions from `first` + 1. */
function readLabels({ file }: Source, path: string, first: number, count: number): Label[] {
  let labels: ArrayLike<Label> = [];
  if (file.has(`${path}/NUM`)) labels = file.numbers(`${path}/NUM`);
  else if (file.has(`${path}/NOM`)) labels = file.names(`${path}/NOM`, WIDTHS.label);
  const all: Label[] = new Array(count);
  for (let i = 0; i < count; i++) all[i] = labels[i] || first + i + 1;
  return all;
}

/** For each family's number, the member lists of its groups. */
function readFamilies({ file, families }: Source, kind: string, groups: Groups): Map<number | undefined, number[][]> {
  return new Map(
    file.children(`${families}/${kind}`).map((family) => {
      const path = `${families}/${kind}/${family}`;
      const names = file.has(`${path}/GRO/NOM`) ? file.names(`${path}/GRO/NOM`, WIDTHS.group) : [];
      return [file.attribute(path, "NUM"), names.filter((name) => name !== "").map((name) => groups.named(name))];
    }),
  );
}

function joinFamilies(
  source: Source,
  path: string,
  families: ReturnType<typeof readFamilies>,
  first: number,
  count: number,
): void {
  if (!source.file.has(`${path}/FAM`)) return;
  const numbers = source.file.numbers(`${path}/FAM`);
  if (numbers.length !== count) throw source.error(`${path}/FAM has ${numbers.length} values, not ${count}.`);
  numbers.forEach((family, i) => {
    for (const members of families.get(family) ?? []) members.push(first + i);
  });
}
