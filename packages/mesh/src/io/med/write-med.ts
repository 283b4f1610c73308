import { cellCount, highestDimension, nodeCount } from "../../access.ts";
import { referenceCell } from "../../cells/reference-cell.ts";
import { MeshError } from "../../error.ts";
import { indices } from "../../index-sets.ts";
import { CELL_TYPES, type Mesh } from "../../mesh.ts";
import { cellOrientation } from "../../topology.ts";
import { checkFrame, type Frame, familiesOf, numbersOf, type ResultField, tableOf } from "../results.ts";
import { SIGNATURE } from "../signature.ts";
import { MED_TYPES, medOrder, WIDTHS } from "./cell-kinds.ts";
import { type Item, writeHdf5 } from "./write-hdf5.ts";

const MESH = "mesh";
const NO_PROFILE = "MED_NO_PROFILE_INTERNAL";

/** The cells of one type. `bit` is its place in MED's own list of types. */
interface Kind {
  readonly name: string;
  readonly bit: number;
  readonly cells: Int32Array;
}

const group = (children: Record<string, Item>, attributes?: Item["attributes"]): Item => ({
  children: Object.entries(children),
  attributes,
});
const array = (data: Item["data"], count: number): Item => ({ data, attributes: { CGT: 1, NBR: count } });
const stepName = (step: number) => (step < 0 ? `-${"1".padStart(19, "0")}` : `${step}`.padStart(20, "0"));

/**
 * MED 4.1, as Salome and Code_Aster read it. Groups become families, and frames the time steps of fields. Volumes in
 * mirror order are turned round. A name that is too long for MED is a `MeshError`.
 */
export function writeMed(mesh: Mesh, frames: readonly Frame[] = []): Uint8Array {
  for (const frame of frames) checkFrame("writeMed", mesh, frame);
  const [nodes, cells] = [indices(nodeCount(mesh)), indices(cellCount(mesh))];
  const kinds = Object.entries(MED_TYPES)
    .map(([name, type], k) => ({
      name,
      // Its list has a hexagonal prism after the quadratic tetrahedron.
      bit: k > 14 ? k + 1 : k,
      cells: cells.filter((cell) => CELL_TYPES[mesh.cellTypes[cell]] === type),
    }))
    .filter((kind) => kind.cells.length > 0);
  const [ofNodes, ofCells] = [families(mesh.nodeGroups, nodes.length, 1), families(mesh.cellGroups, cells.length, -1)];
  const dimension = highestDimension(mesh, cells);
  const axes =
    dimension < 3 && nodes.every((node) => mesh.coordinates[3 * node + 2] === 0) ? ["X", "Y"] : ["X", "Y", "Z"];
  const places = { name: "", components: ["X", "Y", "Z"], values: mesh.coordinates };
  const cellNumbers = numbersOf(mesh.cellLabels, cells.length);
  const entity = { CGS: 1, CGT: 1, PFL: NO_PROFILE };
  const cellsOf = ({ name, cells: some }: Kind): [string, Item] => {
    const { dimension: own, nodeCount: count } = referenceCell(MED_TYPES[name]);
    const arrays = {
      NOD: array(connectivity(mesh, name, some), some.length),
      NUM: array(
        some.map((cell) => cellNumbers[cell]),
        some.length,
      ),
      FAM: array(
        some.map((cell) => ofCells.numbers[cell]),
        some.length,
      ),
    };
    return [name, group(arrays, { ...entity, GEO: 100 * own + count })];
  };
  const geometry = group(
    {
      NOE: group(
        {
          COO: array(columnsOf(places, nodes, axes), nodes.length),
          NUM: array(numbersOf(mesh.nodeLabels, nodes.length), nodes.length),
          FAM: array(ofNodes.numbers, nodes.length),
        },
        entity,
      ),
      MAI: { children: kinds.map(cellsOf), attributes: { CGT: 1 } },
    },
    { CGT: 1, NDT: -1, NOR: -1, NXI: -1, NXT: -1, PVI: -1, PVT: -1, PDT: { real: 0 } },
  );
  const about = {
    DES: "",
    DIM: dimension,
    ESP: axes.length,
    NOM: listed(axes),
    UNI: listed(axes.map(() => "")),
    UNT: "",
  };
  const zero: Item = { ordered: true, attributes: { NUM: 0 } };
  const root = group({
    INFOS_GENERALES: group({}, { MAJ: 4, MIN: 1, REL: 0 }),
    ENS_MAA: group({
      [MESH]: group({ [stepName(-1).repeat(2)]: geometry }, { ...about, NXI: -1, NXT: -1, REP: 0, SRT: 0, TYP: 0 }),
    }),
    FAS: group({ [MESH]: group({ FAMILLE_ZERO: zero, ...ofNodes.under("NOEUD"), ...ofCells.under("ELEME") }) }),
    ...(frames.length > 0 && {
      CHA: {
        children: [...fieldsOf(frames, "nodeFields", nodes, kinds), ...fieldsOf(frames, "cellFields", nodes, kinds)],
      },
    }),
  });
  return writeHdf5(root, SIGNATURE);
}

/** MED stores a table column after column. */
function columnsOf(field: ResultField, items: Int32Array, names = field.components): Float64Array {
  const [rows, width] = [tableOf(field, items, names), names.length || 1];
  return rows.map((_, at) => rows[(at % items.length) * width + Math.floor(at / items.length)]);
}

function connectivity(mesh: Mesh, name: string, cells: Int32Array): Int32Array {
  const [order, { mirror, dimension }] = [medOrder(MED_TYPES[name]), referenceCell(MED_TYPES[name])];
  const columns = new Int32Array(cells.length * order.length);
  cells.forEach((cell, c) => {
    const isMirrored = dimension === 3 && cellOrientation(mesh, cell) < 0;
    for (let k = 0; k < order.length; k++)
      columns[k * cells.length + c] =
        mesh.cellNodes[mesh.cellOffsets[cell] + (isMirrored ? mirror[order[k]] : order[k])] + 1;
  });
  return columns;
}

function fitting(name: string, width: number): Uint8Array {
  const bytes = new TextEncoder().encode(name);
  if (bytes.length > width) throw new MeshError(`writeMed: the name "${name}" is longer than MED's ${width} bytes.`);
  return bytes;
}

function listed(names: readonly string[]): string {
  return names.map((name) => name + " ".repeat(WIDTHS.label - fitting(name, WIDTHS.label).length)).join("");
}

/** Those of nodes count up from 1, and those of cells down from −1. A group without members has a family of its own. */
function families(groups: Mesh["nodeGroups"], count: number, sign: number) {
  const { familyOf, families: all } = familiesOf(groups, count);
  const empty = [...groups].flatMap(([name, members]) => (members.length === 0 ? [[name]] : []));
  const used = [...new Set(familyOf)].filter(Boolean);
  const children = [...used.map((family) => all[family]), ...empty].map((names, k): [string, Item] => {
    const data = new Uint8Array(WIDTHS.group * names.length);
    for (const [g, name] of names.entries()) data.set(fitting(name, WIDTHS.group), WIDTHS.group * g);
    const members = group({ NOM: { data, width: WIDTHS.group } }, { NBR: names.length });
    return [`FAM_${sign * (k + 1)}`, group({ GRO: members }, { NUM: sign * (k + 1) })];
  });
  const numbers = new Map(used.map((family, k) => [family, sign * (k + 1)]));
  return {
    numbers: familyOf.map((family) => numbers.get(family) ?? 0),
    under: (name: string) => (children.length > 0 ? { [name]: { children, ordered: true } } : {}),
  };
}

function fieldsOf(
  frames: readonly Frame[],
  key: "nodeFields" | "cellFields",
  nodes: Int32Array,
  kinds: readonly Kind[],
) {
  const onCells = key === "cellFields";
  const supports = onCells
    ? kinds.map(({ name, cells }) => [`MAI.${name}`, cells] as const)
    : [["NOE", nodes] as const];
  // Salome looks in these for the kinds of entity, and of cell, that a field has values on.
  const where: Item["attributes"] = onCells
    ? { LEN: { bits: 1 }, LGC: { bits: kinds.reduce((bits, { bit }) => bits | (1 << bit), 0) } }
    : { LEN: { bits: 8 }, LGN: { bits: 1 } };
  const firsts = new Map(frames.flatMap((frame) => frame[key] ?? []).map((field) => [field.name, field]));
  return Array.from(firsts.values(), ({ name, components }): [string, Item] => {
    fitting(name, WIDTHS.field);
    const steps = frames.flatMap(({ time = 0, [key]: fields }, step): [string, Item][] => {
      const field = fields?.find((one) => one.name === name);
      if (!field) return [];
      const children = supports.map(([support, items]): [string, Item] => {
        const values = group(
          { CO: { data: columnsOf(field, items, components) } },
          { GAU: "", NBR: items.length, NGA: 1 },
        );
        return [support, group({ [NO_PROFILE]: values }, { GAU: "", PFL: NO_PROFILE })];
      });
      const attributes = { ...where, NDT: step, NOR: 0, PDT: { real: time }, RDT: -1, ROR: -1 };
      return [[stepName(step) + stepName(0), { children, attributes }]];
    });
    const names = components.length > 0 ? components.map((component) => component.toUpperCase()) : ["VALUE"];
    const counts = { LAA: steps.length, [onCells ? "LCA" : "LNA"]: steps.length, NCO: names.length };
    const attributes = {
      ...where,
      ...counts,
      MAI: MESH,
      NOM: listed(names),
      UNI: listed(names.map(() => "")),
      UNT: "",
      TYP: 6,
    };
    return [name.replaceAll("/", "_"), { children: steps, ordered: true, attributes }];
  });
}
