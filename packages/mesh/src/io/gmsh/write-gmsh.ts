import { cellCount, cellOf, nodeCount, nodesOf } from "../../access.ts";
import { MeshBuilder } from "../../builder.ts";
import { MeshError } from "../../error.ts";
import { indices } from "../../index-sets.ts";
import { CELL_TYPES, type Mesh } from "../../mesh.ts";
import { nodesOfCells } from "../../selection.ts";
import { concatenated } from "../bytes.ts";
import { checkFrame, type Frame, familiesOf, natureOf, numbersOf, type ResultField, tableOf } from "../results.ts";
import { SIGNATURE } from "../signature.ts";
import { kindOfType } from "./cell-kinds.ts";

const LAYOUTS = { vector: ["x", "y", "z"], tensor: ["xx", "xy", "xz", "xy", "yy", "yz", "xz", "yz", "zz"] };

/** The cells of one type that stand in the same groups. */
interface Entity {
  readonly dimension: number;
  readonly tag: number;
  readonly physicals: readonly number[];
  readonly cells: number[];
}

/**
 * Gmsh's format 4.1, as text. Groups become physical groups, and frames the steps of views. A node group becomes one of
 * points. TRIA7, which Gmsh lacks, is a `MeshError`.
 */
export function writeGmsh(given: Mesh, frames: readonly Frame[] = []): Uint8Array {
  for (const frame of frames) checkFrame("writeGmsh", given, frame);
  const mesh = withPoints(given);
  const [nodeTags, cellTags] = [
    numbersOf(mesh.nodeLabels, nodeCount(mesh)),
    numbersOf(mesh.cellLabels, cellCount(mesh)),
  ];
  const { entities, names } = entitiesOf(mesh);
  const range = (tags: Int32Array) =>
    `${tags.length} ${tags.reduce((a, b) => Math.min(a, b))} ${tags.reduce((a, b) => Math.max(a, b))}`;
  if (entities.length === 0) throw new MeshError("writeGmsh: the mesh has no cells.");
  const host = entities[entities.length - 1];
  const order = entities.flatMap(({ cells }) => cells);
  const view =
    (kind: string, items: ArrayLike<number>, tags: Int32Array, time: number, step: number) => (field: ResultField) =>
      viewsOf(field, items).flatMap(({ name, table, width }) =>
        section(kind, [
          `1\n${quoted(name)}\n1\n${time}\n3\n${step}\n${width}\n${items.length}\n`,
          ...lines(items.length, (i) => `${tags[items[i]]} ${table.subarray(i * width, (i + 1) * width).join(" ")}`),
        ]),
      );
  return concatenated([
    ...section("MeshFormat", ["4.1 0 8\n"]),
    ...section("Comments", [`${SIGNATURE}\n`]),
    ...section("PhysicalNames", [`${names.length}\n`, ...lines(names.length, (k) => names[k])]),
    ...section("Entities", [
      `${[0, 1, 2, 3].map((dimension) => entities.filter((one) => one.dimension === dimension).length).join(" ")}\n`,
      ...lines(entities.length, (e) => describe(mesh, entities[e])),
    ]),
    ...section("Nodes", [
      `1 ${range(nodeTags)}\n${host.dimension} ${host.tag} 0 ${nodeTags.length}\n`,
      ...lines(nodeTags.length, (node) => `${nodeTags[node]}`),
      ...lines(nodeTags.length, (node) => mesh.coordinates.subarray(3 * node, 3 * node + 3).join(" ")),
    ]),
    ...section("Elements", [
      `${entities.length} ${range(cellTags)}\n`,
      ...entities.flatMap(({ dimension, tag, cells }) => {
        const { code, order: local } = kindOfType(cellOf(mesh, cells[0]).type);
        const line = (cell: number) => local.map((a) => nodeTags[mesh.cellNodes[mesh.cellOffsets[cell] + a]]).join(" ");
        return [
          `${dimension} ${tag} ${code} ${cells.length}\n`,
          ...lines(cells.length, (c) => `${cellTags[cells[c]]} ${line(cells[c])}`),
        ];
      }),
    ]),
    ...frames.flatMap(({ time = 0, nodeFields = [], cellFields = [] }, step) => [
      ...nodeFields.flatMap(view("NodeData", indices(nodeTags.length), nodeTags, time, step)),
      ...cellFields.flatMap(view("ElementData", order, cellTags, time, step)),
    ]),
  ]);
}

const section = (name: string, content: readonly (string | Uint8Array)[]) => [
  `$${name}\n`,
  ...content,
  `$End${name}\n`,
];

/** A name ends at its first quote, and at the end of its line. */
const quoted = (name: string) => `"${name.replaceAll('"', "'").replace(/[\r\n]/g, " ")}"`;

/** In pieces, since one string could not hold them all. */
function lines(count: number, lineOf: (k: number) => string): Uint8Array[] {
  return Array.from({ length: Math.ceil(count / 4096) }, (_, piece) => {
    const some = Array.from({ length: Math.min(4096, count - 4096 * piece) }, (_, k) => lineOf(4096 * piece + k));
    return new TextEncoder().encode(`${some.join("\n")}\n`);
  });
}

/** Gmsh has scalars, vectors and full tensors. Any other field becomes a view for each component. */
function viewsOf(field: ResultField, items: ArrayLike<number>) {
  const nature = natureOf(field);
  const isWhole = nature || field.components.length < 2;
  const layouts = isWhole ? [nature ? LAYOUTS[nature] : field.components] : field.components.map((name) => [name]);
  return layouts.map((names) => ({
    name: isWhole ? field.name : `${field.name}.${names[0]}`,
    table: tableOf(field, items, names),
    width: names.length || 1,
  }));
}

/** A node group that says no more than the cell group of its name is left out. Any other of that name gets "_nodes". */
function withPoints(mesh: Mesh): Mesh {
  if (mesh.nodeGroups.size === 0) return mesh;
  const builder = new MeshBuilder();
  const points = new Map<number, number>();
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    builder.addCell(CELL_TYPES[mesh.cellTypes[cell]], nodesOf(mesh, cell));
    if (cellOf(mesh, cell).dimension === 0) points.set(nodesOf(mesh, cell)[0], cell);
  }
  builder.cellGroups.include(mesh.cellGroups);
  for (const [name, nodes] of mesh.nodeGroups) {
    const cells = mesh.cellGroups.get(name);
    if (cells && `${nodesOfCells(mesh, cells)}` === `${nodes}`) continue;
    const members = builder.cellGroups.named(cells ? `${name}_nodes` : name);
    for (const node of nodes) {
      if (!points.has(node)) points.set(node, builder.addCell("POI1", [node]));
      members.push(points.get(node) ?? 0);
    }
  }
  const own = numbersOf(mesh.cellLabels, cellCount(mesh));
  const last = own.reduce((a, b) => Math.max(a, b), 0);
  const cellLabels = Array.from({ length: builder.cellCount }, (_, cell) => own[cell] ?? last + 1 + cell - own.length);
  return { ...builder.build(), coordinates: mesh.coordinates, nodeLabels: mesh.nodeLabels, cellLabels };
}

function entitiesOf(mesh: Mesh): { entities: Entity[]; names: string[] } {
  const { familyOf, families } = familiesOf(mesh.cellGroups, cellCount(mesh));
  const tags = new Map(Array.from(mesh.cellGroups.keys(), (name, k) => [name, k + 1]));
  const [entities, names] = [new Map<number, Entity>(), new Set<string>()];
  for (let cell = 0; cell < familyOf.length; cell++) {
    const key = familyOf[cell] * CELL_TYPES.length + mesh.cellTypes[cell];
    if (!entities.has(key)) {
      const [{ dimension }, groups] = [cellOf(mesh, cell), families[familyOf[cell]]];
      const physicals = groups.map((name) => tags.get(name) ?? 0);
      entities.set(key, { dimension, tag: entities.size + 1, physicals, cells: [] });
      for (const name of groups) names.add(`${dimension} ${tags.get(name)} ${quoted(name)}`);
    }
    entities.get(key)?.cells.push(cell);
  }
  return { entities: [...entities.values()].sort((a, b) => a.dimension - b.dimension), names: [...names] };
}

/** meshio needs a physical tag on every entity or on none, and 0 is no group. */
function describe({ coordinates, cellNodes, cellOffsets }: Mesh, { dimension, tag, physicals, cells }: Entity): string {
  const box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (const cell of cells)
    for (let k = cellOffsets[cell]; k < cellOffsets[cell + 1]; k++)
      for (let i = 0; i < 3; i++) {
        box[i] = Math.min(box[i], coordinates[3 * cellNodes[k] + i]);
        box[3 + i] = Math.max(box[3 + i], coordinates[3 * cellNodes[k] + i]);
      }
  const groups = physicals.length > 0 ? [physicals.length, ...physicals] : [1, 0];
  return [tag, ...box.slice(0, dimension === 0 ? 3 : 6), ...groups, ...(dimension === 0 ? [] : [0])].join(" ");
}
