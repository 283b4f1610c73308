import type { MeshBuilder } from "../../builder.ts";
import type { Scanner } from "../scanner.ts";
import { TagIndex } from "../tag-index.ts";
import { quote } from "../text.ts";
import { type CellKind, cellKind } from "./cell-kinds.ts";
import { type Block, forEachLine, readNumbers } from "./deck.ts";
import { curvedPlacement, type Placement, systemPlacement } from "./placement.ts";

/** The mesh that all instances add to. */
export interface Assembly {
  readonly builder: MeshBuilder;
  readonly nodeLabels: (number | string)[];
  readonly cellLabels: (number | string)[];
  /** Of each element. */
  readonly kinds: CellKind[];
}

export type Kind = "node" | "element" | "surface";

/** An instance, or the deck outside all instances: its own numbers and its own sets. */
export class Scope {
  readonly indices = { node: new TagIndex(), element: new TagIndex() };
  /** By kind and name in capitals, since the deck's names ignore case. */
  readonly sets = new Map<string, { readonly kind: Kind; readonly name: string; members: number[] }>();

  /** `prefix` goes before the names and the numbers that it defines. */
  constructor(
    readonly assembly: Assembly,
    readonly prefix: string,
  ) {}

  find(kind: Kind, name: string): number[] | undefined {
    return this.sets.get(`${kind} ${name.toUpperCase()}`)?.members;
  }

  /** The list to add a set's members to. */
  define(kind: Kind, name: string): number[] {
    const members = this.find(kind, name) ?? [];
    if (!this.find(kind, name)) this.sets.set(`${kind} ${name.toUpperCase()}`, { kind, name, members });
    return members;
  }

  /** Nodes come first, wherever they stand. */
  readMesh(blocks: readonly Block[], instance?: Placement): void {
    let system: Placement | undefined;
    for (const block of blocks) {
      if (block.keyword === "SYSTEM") system = systemPlacement(block);
      if (block.keyword === "NODE")
        this.readNodes(
          block,
          [curvedPlacement(block), system, instance].flatMap((one) => one ?? []),
        );
    }
    for (const block of blocks) if (block.keyword === "ELEMENT") this.readElements(block);
  }

  private readNodes(block: Block, placements: readonly Placement[]): void {
    const { builder, nodeLabels } = this.assembly;
    const name = block.parameters.get("NSET");
    const [set, line] = [name ? this.define("node", name) : undefined, [0]];
    forEachLine(block, (scanner) => {
      line[1] = line[2] = line[3] = 0;
      const count = readNumbers(scanner, "real", "a node's number or coordinate", line);
      if (count === 0) return;
      const tag = line[0];
      if (!Number.isSafeInteger(tag) || tag < 1) throw scanner.error(`a node cannot have the number ${tag}.`);
      // A normal may follow the coordinates. So may a stray zero, unless commas could be those of decimals.
      const hasNormal = count === 7 && Math.abs(Math.hypot(line[4], line[5], line[6]) - 1) < 0.01;
      if (count > 4 && !hasNormal && !(count === 5 && line[4] === 0 && !(line[1] % 1 === 0 && line[2] % 1 === 0)))
        throw scanner.error(`node ${tag} has more than three coordinates. Decimals need a point, not a comma.`);
      const [x, y, z] = placements.reduce<number[]>((point, place) => place(point), [line[1], line[2], line[3]]);
      if (!Number.isFinite(x + y + z)) throw scanner.error(`node ${tag} lies at [${x}, ${y}, ${z}].`);
      if (this.indices.node.get(tag) >= 0) throw scanner.error(`node ${tag} is defined twice.`);
      const index = builder.addNode(x, y, z);
      this.indices.node.set(tag, index);
      nodeLabels.push(this.prefix ? this.prefix + tag : tag);
      set?.push(index);
    });
  }

  private readElements(block: Block): void {
    const [type, name] = [block.parameters.get("TYPE")?.toUpperCase(), block.parameters.get("ELSET")];
    const kind = type && cellKind(type);
    if (!kind) throw block.error(type ? `the element type ${quote(type)} is not supported.` : "*ELEMENT needs a TYPE.");
    const [set, record, size] = [name ? this.define("element", name) : undefined, [0], kind.order.length];
    const nodes = new Int32Array(size);
    let [count, last]: [number, Scanner?] = [0];
    // A record may go on over several lines.
    forEachLine(block, (scanner) => {
      [count, last] = [readNumbers(scanner, "integer", "an element's or a node's number", record, count), scanner];
      if (count <= size) return;
      if (count > size + 1 + Number(kind.isBeam))
        throw scanner.error(`element ${record[0]} does not have the ${size} nodes of a ${type}.`);
      // The entry and the exit of a CalculiX network lack one end.
      const isOpen = type === "D" && record[1] * record[3] === 0;
      const own = isOpen ? [record[0], ...record.slice(1, 4).filter(Boolean)] : record;
      const index = this.addElement(scanner, (isOpen && cellKind("T3D2")) || kind, own, nodes);
      set?.push(index);
      count = 0;
    });
    if (count > 0)
      throw (last ?? block).error(`element ${record[0]} has ${count - 1} nodes, but a ${type} has ${size}.`);
  }

  private addElement(scanner: Scanner, kind: CellKind, record: readonly number[], room: Int32Array): number {
    const { builder, cellLabels, kinds } = this.assembly;
    const [tag, { order }] = [record[0], kind];
    const nodes = order.length === room.length ? room : room.subarray(0, order.length);
    for (let a = 0; a < order.length; a++) {
      nodes[order[a]] = this.indices.node.get(record[a + 1]);
      if (nodes[order[a]] < 0)
        throw scanner.error(`element ${tag} uses node ${record[a + 1] ?? 0}, which the file does not define.`);
    }
    if (this.indices.element.get(tag) >= 0) throw scanner.error(`element ${tag} is defined twice.`);
    const index = builder.addCell(kind.type, nodes);
    this.indices.element.set(tag, index);
    cellLabels.push(this.prefix ? this.prefix + tag : tag);
    kinds[index] = kind;
    return index;
  }
}
