import { MeshBuilder } from "../../builder.ts";
import type { Mesh } from "../../mesh.ts";
import type { Scanner } from "../scanner.ts";
import { TagIndex } from "../tag-index.ts";
import { type CellKind, cellKind, unsupportedKind } from "./cell-kinds.ts";
import { type Numbers, textNumbers } from "./numbers.ts";

/** Entities and physical groups are numbered per dimension; this makes one key of both. */
export function keyOf(dimension: number, tag: number): number {
  return 4 * Math.abs(tag) + dimension;
}

/** A Gmsh file as far as it has been read, with the records that all versions share. */
export class GmshFile {
  numbers: Numbers;
  /** By `keyOf` a physical group. */
  readonly physicalNames = new Map<number, string>();
  /** The physical tags of each entity, by its `keyOf`. */
  readonly entities = new Map<number, number[]>();
  private readonly physicalCells = new Map<number, number[]>();
  private readonly builder = new MeshBuilder();
  private readonly cellLabels: number[] = [];
  private readonly kinds: (CellKind | undefined)[] = [];
  private readonly nodes = new TagIndex();

  constructor(readonly scanner: Scanner) {
    this.numbers = textNumbers(scanner);
  }

  /** Passes a count if the rest of the file could hold that many records, before anything is sized by it. */
  plausible(count: number, what: string): number {
    const { scanner } = this;
    if (count < 0) throw scanner.error(`there cannot be ${count} ${what}.`);
    if (count <= scanner.bytes.length - scanner.position) return count;
    throw scanner.error(`the file is too short for the ${count} ${what} that it announces. It may be truncated.`);
  }

  kind(code: number): CellKind {
    this.kinds[code] ??= cellKind(code);
    const kind = this.kinds[code];
    if (!kind) throw this.scanner.error(unsupportedKind(code));
    return kind;
  }

  /** Reads the coordinates of the node `tag`. */
  readNode(tag: number): void {
    const { numbers } = this;
    if (this.nodes.get(tag) >= 0) throw this.scanner.error(`node ${tag} is defined twice.`);
    const what = "a coordinate";
    const index = this.builder.addNode(numbers.real(what), numbers.real(what), numbers.real(what));
    this.nodes.set(tag, index);
  }

  /** Reads the nodes of the element `tag`, whose binary type is `width`, and returns its index. */
  readCell(tag: number, { type, order, nodes }: CellKind, width: "integer" | "size"): number {
    const { numbers, scanner } = this;
    const readTag = numbers[width];
    for (let a = 0; a < order.length; a++) {
      if (numbers.hasMoreOnLine() === false && scanner.position < scanner.bytes.length) {
        throw scanner.error(`element ${tag} has ${a} nodes, but a ${type} has ${order.length}.`);
      }
      const node = readTag("a node number");
      nodes[order[a]] = this.nodes.get(node);
      if (nodes[order[a]] < 0) throw scanner.error(`element ${tag} uses node ${node}, which the file does not define.`);
    }
    if (numbers.hasMoreOnLine()) throw scanner.error(`element ${tag} has more than a ${type}'s ${order.length} nodes.`);
    this.cellLabels.push(tag);
    return this.builder.addCell(type, nodes);
  }

  /** Puts a cell in a physical group; the tag 0 is no group. */
  assign(cell: number, dimension: number, physical: number): void {
    if (physical === 0) return;
    const cells = this.physicalCells.get(keyOf(dimension, physical));
    if (cells) cells.push(cell);
    else this.physicalCells.set(keyOf(dimension, physical), [cell]);
  }

  build(): Mesh {
    for (const [key, cells] of this.physicalCells) {
      const name = this.physicalNames.get(key) || String(Math.floor(key / 4));
      this.builder.cellGroups.include(new Map([[name, cells]]));
    }
    return { ...this.builder.build(), nodeLabels: this.nodes.tags, cellLabels: this.cellLabels };
  }
}
