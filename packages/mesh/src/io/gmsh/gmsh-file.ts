import { MeshBuilder } from "../../builder.ts";
import type { MeshError } from "../../error.ts";
import type { Mesh } from "../../mesh.ts";
import type { Scanner } from "../scanner.ts";
import { TagIndex, Tags } from "../tag-index.ts";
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
  readonly builder = new MeshBuilder();
  readonly nodes = new TagIndex();
  readonly cellTags = new Tags();
  /** For each physical group, the first and the end of each run of its cells. */
  private readonly physicalCells = new Map<number, number[]>();
  private readonly kinds: (CellKind | undefined)[] = [];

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
    if (this.nodes.get(tag) >= 0) throw this.repeatedNode(tag);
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
      if (nodes[order[a]] < 0) throw this.unknownNode(tag, node);
    }
    if (numbers.hasMoreOnLine()) throw scanner.error(`element ${tag} has more than a ${type}'s ${order.length} nodes.`);
    this.cellTags.push(tag);
    return this.builder.addCell(type, nodes);
  }

  repeatedNode(tag: number): MeshError {
    return this.scanner.error(`node ${tag} is defined twice.`);
  }

  unknownNode(element: number, node: number): MeshError {
    return this.scanner.error(`element ${element} uses node ${node}, which the file does not define.`);
  }

  /** Puts the cells from `first` on in a physical group; the tag 0 is no group. */
  assign(first: number, dimension: number, physical: number): void {
    const end = this.builder.cellCount;
    if (physical === 0 || first === end) return;
    const runs = this.physicalCells.get(keyOf(dimension, physical));
    if (!runs) this.physicalCells.set(keyOf(dimension, physical), [first, end]);
    else if (runs[runs.length - 1] === first) runs[runs.length - 1] = end;
    else runs.push(first, end);
  }

  build(): Mesh {
    for (const [key, runs] of this.physicalCells) {
      const name = this.physicalNames.get(key) || String(Math.floor(key / 4));
      for (let k = 0; k < runs.length; k += 2) this.builder.cellGroups.addRange(name, runs[k], runs[k + 1]);
    }
    return { ...this.builder.build(), nodeLabels: this.nodes.tags.all, cellLabels: this.cellTags.all };
  }
}
