import type { CellKind } from "./cell-kinds.ts";
import type { GmshFile } from "./gmsh-file.ts";

/** The nodes of formats 1 and 2: a tag and coordinates, and perhaps the entity and the place on it. */
export function readNodes2(file: GmshFile, parametric: boolean): void {
  const { numbers, scanner } = file;
  for (let left = readCount(file, "nodes"); left > 0; left--) {
    const tag = numbers.integer("a node number");
    file.readNode(tag);
    if (parametric) {
      const dimension = numbers.integer("an entity's dimension");
      numbers.integer("an entity");
      numbers.skipReals(dimension === 1 || dimension === 2 ? dimension : 0, "a parametric coordinate");
    }
    if (numbers.hasMoreOnLine()) throw scanner.error(`node ${tag} does not have three coordinates.`);
  }
}

/** The elements of format 1: tag, type, physical group, entity, number of nodes, nodes. */
export function readElements1(file: GmshFile): void {
  const { scanner } = file;
  for (let left = readCount(file, "elements"); left > 0; left--) {
    const tag = scanner.integer("an element number");
    readElement(file, tag, file.kind(scanner.integer("an element type")), 3);
  }
}

/**
 * The elements of format 2: tag, type, number of labels, labels, nodes. Binary files give a run one type and number.
 */
export function readElements2(file: GmshFile): void {
  const { numbers, scanner } = file;
  for (let left = readCount(file, "elements"); left > 0; ) {
    if (scanner.binary) {
      const kind = file.kind(numbers.integer("an element type"));
      const run = file.plausible(numbers.integer("the number of elements"), "elements");
      const labels = numbers.integer("the number of tags");
      for (let i = 0; i < run; i++) readElement(file, numbers.integer("an element number"), kind, labels);
      left -= run;
    } else {
      const tag = scanner.integer("an element number");
      readElement(file, tag, file.kind(scanner.integer("an element type")), scanner.integer("the number of tags"));
      left--;
    }
  }
}

/** Reads the labels, of which the first is the physical group, and the nodes. */
function readElement(file: GmshFile, tag: number, kind: CellKind, labels: number): void {
  const physical = labels > 0 ? file.numbers.integer("a physical group") : 0;
  for (let i = 1; i < labels; i++) file.numbers.integer("an element's tag");
  file.assign(file.readCell(tag, kind, "integer"), kind.dimension, physical);
}

/** The count that opens a section is a line of text even in a binary file. */
function readCount(file: GmshFile, what: string): number {
  const count = file.plausible(file.scanner.integer(`the number of ${what}`), what);
  file.scanner.skipLine();
  return count;
}
