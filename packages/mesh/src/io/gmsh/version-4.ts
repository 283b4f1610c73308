import { takeCells, takeNodes } from "./binary-blocks.ts";
import { type GmshFile, keyOf } from "./gmsh-file.ts";

/** Points, curves, surfaces and volumes, of which only the physical groups matter here. */
export function readEntities(file: GmshFile, partitioned: boolean): void {
  const { numbers } = file;
  if (partitioned) {
    numbers.size("the number of partitions");
    for (let left = 2 * readCount(file, "ghost entities"); left > 0; left--) numbers.integer("a ghost entity");
  }
  const counts = [0, 1, 2, 3].map(() => readCount(file, "entities"));
  for (const [dimension, count] of counts.entries()) {
    for (let i = 0; i < count; i++) {
      const tag = numbers.integer("an entity");
      const parentDimension = partitioned ? readParent(file) : dimension;
      numbers.skipReals(dimension === 0 ? 3 : 6, "a bounding box");
      const physicals = readList(file, "physical groups");
      // The seams between partitions inherit the tags of a higher dimension, where they mean other groups.
      file.entities.set(keyOf(dimension, tag), parentDimension === dimension ? physicals : []);
      if (dimension > 0) readList(file, "bounding entities");
    }
  }
}

/** Blocks of nodes: first all their tags, then all their coordinates. */
export function readNodes4(file: GmshFile): void {
  const { numbers } = file;
  for (let left = readBlockCount(file, "nodes"); left > 0; left--) {
    const dimension = numbers.integer("an entity's dimension");
    numbers.integer("an entity");
    const parameters = numbers.integer("the parametric flag") === 0 ? 0 : file.plausible(dimension, "dimensions");
    const count = readCount(file, "nodes");
    if (numbers.words && parameters === 0) {
      takeNodes(file, numbers.words(4 * count, "a node"), count);
      continue;
    }
    const tags = new Float64Array(count);
    for (let k = 0; k < count; k++) tags[k] = numbers.size("a node number");
    for (const tag of tags) {
      file.readNode(tag);
      numbers.skipReals(parameters, "a parametric coordinate");
      if (numbers.hasMoreOnLine()) throw file.scanner.error(`node ${tag} does not have three coordinates.`);
    }
  }
}

/** Blocks of elements of one type, which stand in the physical groups of their entity. */
export function readElements4(file: GmshFile): void {
  const { numbers } = file;
  for (let left = readBlockCount(file, "elements"); left > 0; left--) {
    const dimension = numbers.integer("an entity's dimension");
    const physicals = file.entities.get(keyOf(dimension, numbers.integer("an entity"))) ?? [];
    const kind = file.kind(numbers.integer("an element type"));
    const [first, count] = [file.builder.cellCount, readCount(file, "elements")];
    if (numbers.words) takeCells(file, numbers.words((1 + kind.order.length) * count, "an element"), count, kind);
    else for (let k = 0; k < count; k++) file.readCell(numbers.size("an element number"), kind, "size");
    for (const physical of physicals) file.assign(first, dimension, physical);
  }
}

/** Reads what a partition's entity was cut from, and returns its dimension. */
function readParent(file: GmshFile): number {
  const dimension = file.numbers.integer("an entity's dimension");
  file.numbers.integer("an entity");
  readList(file, "partitions");
  return dimension;
}

function readBlockCount(file: GmshFile, what: string): number {
  const blocks = readCount(file, "blocks");
  readCount(file, what);
  file.numbers.size("the lowest tag");
  file.numbers.size("the highest tag");
  return blocks;
}

function readList(file: GmshFile, what: string): number[] {
  return Array.from({ length: readCount(file, what) }, () => file.numbers.integer(`one of the ${what}`));
}

function readCount(file: GmshFile, what: string): number {
  return file.plausible(file.numbers.size(`the number of ${what}`), what);
}
