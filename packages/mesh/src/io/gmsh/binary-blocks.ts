// Whole blocks of format 4 at once, as nearly all binary files store them: in little-endian words of 8 bytes.
import { firstNotFinite } from "../arrays.ts";
import { bytesOf } from "../bytes.ts";
import type { CellKind } from "./cell-kinds.ts";
import type { GmshFile } from "./gmsh-file.ts";

function tagAt(words: DataView, word: number): number {
  const high = words.getUint32(8 * word + 4, true);
  return high === 0 ? words.getUint32(8 * word, true) : words.getUint32(8 * word, true) + 2 ** 32 * high;
}

/** All tags, and then all coordinates. */
export function takeNodes(file: GmshFile, words: DataView, count: number): void {
  const { builder, nodes } = file;
  nodes.tags.expect(count);
  for (let k = 0; k < count; k++) {
    const tag = tagAt(words, k);
    if (nodes.get(tag) >= 0) throw file.repeatedNode(tag);
    nodes.set(tag, builder.nodeCount + k);
  }
  const coordinates = builder.addNodes(count);
  bytesOf(coordinates).set(bytesOf(words).subarray(8 * count));
  const stray = firstNotFinite(coordinates);
  if (stray >= 0)
    throw file.scanner.error(
      `expected a coordinate, but found ${coordinates[stray]}.`,
      file.scanner.position - 8 * (coordinates.length - stray - 1),
    );
}

/** For each cell, its tag and those of its nodes. */
export function takeCells(file: GmshFile, words: DataView, count: number, { type, order }: CellKind): void {
  const { nodes, cellTags } = file;
  const [target, width] = [file.builder.addCells(type, count), order.length];
  cellTags.expect(count);
  for (let at = 0, word = 0; at < target.length; at += width) {
    const tag = tagAt(words, word++);
    cellTags.push(tag);
    for (let a = 0; a < width; a++) {
      const node = nodes.get(tagAt(words, word++));
      if (node < 0) {
        file.scanner.position -= words.byteLength - 8 * word;
        throw file.unknownNode(tag, tagAt(words, word - 1));
      }
      target[at + order[a]] = node;
    }
  }
}
