import { type Groups, MeshBuilder } from "../builder.ts";
import { referenceCell } from "../cells/reference-cell.ts";
import { CELL_TYPES, type CellType, type Mesh } from "../mesh.ts";
import { Scanner } from "./scanner.ts";
import { quote, withoutByteOrderMark } from "./text.ts";

/** The names of the nodes, or of the cells, in the order of their definition. */
class Names {
  private readonly indices = new Map<string, number>();

  constructor(
    private readonly scanner: Scanner,
    readonly kind: "node" | "cell",
  ) {}

  define(name: string): void {
    if (this.indices.has(name)) throw this.scanner.error(`the ${this.kind} ${quote(name)} is defined twice.`);
    this.indices.set(name, this.indices.size);
  }

  /** `user` is the cell or group that mentions the name. */
  find(name: string, user: string): number {
    const index = this.indices.get(name);
    if (index !== undefined) return index;
    throw this.scanner.error(`${user} uses the ${this.kind} ${quote(name)}, which the file does not define.`);
  }

  list(): string[] {
    return [...this.indices.keys()];
  }
}

/** Reads Code_Aster's text format, whose node order is ours. Sections may come in any order. */
export function readMail(bytes: Uint8Array, fileName: string): Mesh {
  const scanner = new Scanner(withoutByteOrderMark(bytes), fileName, { separators: ",", symbols: "=", comment: "%" });
  const builder = new MeshBuilder();
  const nodes = new Names(scanner, "node");
  const cells = new Names(scanner, "cell");
  const sections = findSections(scanner);
  const each = (keyword: RegExp, read: (keyword: string) => void) => {
    for (const section of sections.filter((section) => keyword.test(section.keyword))) {
      scanner.position = section.start;
      read(section.keyword);
    }
  };
  each(/^COOR_[123]D$/, (keyword) => readNodes(scanner, builder, nodes, Number(keyword[5])));
  each(/^(POI|SEG|TRIA|QUAD|TETRA|PENTA|PYRAM|HEXA)\d/, (keyword) => {
    const type = CELL_TYPES.find((type) => type === keyword);
    if (!type) throw scanner.error(`the cell type ${quote(keyword)} is not supported.`);
    readCells(scanner, builder, nodes, cells, type);
  });
  each(/^GROUP_NO$/, () => readGroup(scanner, builder.nodeGroups, nodes));
  each(/^GROUP_MA$/, () => readGroup(scanner, builder.cellGroups, cells));
  return { ...builder.build(), nodeLabels: nodes.list(), cellLabels: cells.list() };
}

/** A section runs from its keyword to FINSF, and the file to FIN. */
function findSections(scanner: Scanner): { keyword: string; start: number }[] {
  const sections = [];
  for (let word = scanner.word("a section"); word.toUpperCase() !== "FIN"; word = scanner.word("FIN")) {
    if (!/^[a-z]\w*$/i.test(word)) throw scanner.error(`expected a section such as COOR_3D, but found ${quote(word)}.`);
    if (isEnd(word)) continue;
    const keyword = word.toUpperCase();
    sections.push({ keyword, start: scanner.position });
    const ending = `the FINSF of ${keyword}`;
    for (let inner = scanner.word(ending); !isEnd(inner); inner = scanner.word(ending)) {
      // Left unnoticed, a title that is not closed would swallow the nodes.
      if (keyword === "TITRE" && /^COOR_[123]D$/.test(inner) && !scanner.hasMoreOnLine()) {
        throw scanner.error(`expected ${ending}, but found ${quote(inner)}.`);
      }
    }
  }
  return sections;
}

function isEnd(word: string): boolean {
  return word.length === 5 && word.toUpperCase() === "FINSF";
}

/** Reads the `KEY = VALUE` pairs that may follow a keyword, and returns the value of NOM. */
function readHeader(scanner: Scanner): string | undefined {
  let name: string | undefined;
  for (;;) {
    const start = scanner.position;
    const key = scanner.word("FINSF").toUpperCase();
    if (!scanner.accept("=")) {
      scanner.position = start;
      return name;
    }
    // These two hold free text.
    if (key === "AUTEUR" || key === "DATE") scanner.skipLine();
    else if (key === "NOM") name = scanner.word("a name");
    else scanner.word(`the value of ${key}`);
  }
}

/** The word that starts each record of a section. The caller reads the rest of the record. */
function* records(scanner: Scanner): Generator<string> {
  for (let word = scanner.word("FINSF"); !isEnd(word); word = scanner.word("FINSF")) yield word;
}

function readNodes(scanner: Scanner, builder: MeshBuilder, nodes: Names, dimension: number): void {
  readHeader(scanner);
  for (const name of records(scanner)) {
    nodes.define(name);
    const what = `one of the ${dimension} coordinates of ${name}`;
    builder.addNode(scanner.real(what), dimension > 1 ? scanner.real(what) : 0, dimension > 2 ? scanner.real(what) : 0);
    // Commas separate words, so decimal commas show up here, as numbers left over.
    if (scanner.hasMoreOnLine() && /[\d.+-]/.test(String.fromCharCode(scanner.bytes[scanner.position]))) {
      throw scanner.error(`the node ${quote(name)} has more than ${dimension} coordinates.`);
    }
  }
}

function readCells(scanner: Scanner, builder: MeshBuilder, nodes: Names, cells: Names, type: CellType): void {
  readHeader(scanner);
  const members = new Int32Array(referenceCell(type).nodeCount);
  for (const name of records(scanner)) {
    cells.define(name);
    const user = `the ${type} "${name}"`;
    for (let a = 0; a < members.length; a++) {
      const node = scanner.word("a node");
      if (isEnd(node)) throw scanner.error(`${user} has ${a} nodes rather than ${members.length}.`);
      members[a] = nodes.find(node, user);
    }
    builder.addCell(type, members);
  }
}

/** A group's name is its NOM or else its first word. Converters write NOM = INDEFINI for no name. */
function readGroup(scanner: Scanner, groups: Groups, names: Names): void {
  const given = readHeader(scanner);
  const name = given === undefined || given === "INDEFINI" ? scanner.word("a group's name") : given;
  if (isEnd(name)) throw scanner.error("a group has no name.");
  const members = groups.named(name);
  const user = `the group "${name}"`;
  for (const member of records(scanner)) members.push(names.find(member, user));
}
