import type { Mesh } from "../../mesh.ts";
import { Scanner } from "../scanner.ts";
import { quote, withoutByteOrderMark } from "../text.ts";
import { GmshFile, keyOf } from "./gmsh-file.ts";
import { binaryNumbers } from "./numbers.ts";
import { readElements1, readElements2, readNodes2 } from "./version-2.ts";
import { readElements4, readEntities, readNodes4 } from "./version-4.ts";

type Sections = Readonly<Record<string, (file: GmshFile) => void>>;

/** The sections that matter in each major version; all others are passed over. */
const SECTIONS: Readonly<Record<number, Sections>> = {
  1: { $NOD: (file) => readNodes2(file, false), $NOE: (file) => readNodes2(file, false), $ELM: readElements1 },
  2: {
    $PhysicalNames: readPhysicalNames,
    $Nodes: (file) => readNodes2(file, false),
    $ParametricNodes: (file) => readNodes2(file, true),
    $Elements: readElements2,
  },
  4: {
    $PhysicalNames: readPhysicalNames,
    $Entities: (file) => readEntities(file, false),
    $PartitionedEntities: (file) => readEntities(file, true),
    $Nodes: readNodes4,
    $Elements: readElements4,
  },
};

/** Reads Gmsh's formats 1, 2 and 4.1, as text or binary. Physical groups become cell groups. */
export function readGmsh(bytes: Uint8Array, fileName: string): Mesh {
  const scanner = new Scanner(withoutByteOrderMark(bytes), fileName);
  const file = new GmshFile(scanner);
  // Format 1 is the one that does not declare itself.
  let sections = SECTIONS[1];
  while (scanner.hasMore()) {
    const start = scanner.position;
    const section = scanner.word("a section");
    if (!section.startsWith("$")) {
      throw scanner.error(`expected a Gmsh section such as $Nodes, but found ${quote(section)}.`);
    }
    if (sections === SECTIONS[1] && section === "$Nodes") throw scanner.error("$MeshFormat must come first.", start);
    scanner.skipLine();
    const end = `${Object.hasOwn(SECTIONS[1], section) ? "$END" : "$End"}${section.slice(1)}`;
    if (section === "$MeshFormat") sections = SECTIONS[readFormat(file)];
    else if (Object.hasOwn(sections, section)) sections[section](file);
    else skipTo(scanner, end);
    const found = scanner.word(end);
    if (found.toLowerCase() !== end.toLowerCase()) {
      throw scanner.error(`expected ${end}, but found ${quote(found)}. Is the section's count right?`);
    }
  }
  const mesh = file.build();
  if (mesh.cellTypes.length === 0) throw scanner.error("the file has no elements. It is truncated, or was not meshed.");
  return mesh;
}

/** Returns the major version. */
function readFormat(file: GmshFile): number {
  const { scanner } = file;
  const version = scanner.real("the format's version");
  if (Math.floor(version) !== 2 && version !== 4.1) {
    throw scanner.error(`Gmsh's format ${version} is not supported. Save the mesh in format 4.1 or 2.2.`);
  }
  const isBinary = scanner.integer("0 for text or 1 for binary") !== 0;
  const width = scanner.integer("the size of a number");
  if (isBinary) {
    if (width !== 8 && !(width === 4 && version === 4.1)) throw scanner.error(`numbers cannot have ${width} bytes.`);
    scanner.skipLine();
    scanner.binary = true;
    file.numbers = binaryNumbers(scanner, width);
  }
  return Math.floor(version);
}

function readPhysicalNames(file: GmshFile): void {
  const { scanner } = file;
  for (let left = file.plausible(scanner.integer("the number of names"), "names"); left > 0; left--) {
    const first = scanner.integer("a physical group's dimension");
    // Format 2.0 gives no dimension, so that the name holds in each.
    const hasDimension = scanner.hasMoreOnLine() && scanner.bytes[scanner.position] !== '"'.charCodeAt(0);
    const tag = hasDimension ? scanner.integer("a physical group") : first;
    const name = scanner.restOfLine().replace(/^"(.*)"$/, "$1");
    for (const dimension of hasDimension ? [first] : [0, 1, 2, 3]) file.physicalNames.set(keyOf(dimension, tag), name);
  }
}

/** Stops before the first line that starts with `end`, in any letter case. */
function skipTo(scanner: Scanner, end: string): void {
  for (; scanner.hasMore(); scanner.skipLine()) {
    const start = scanner.position;
    if (scanner.bytes[start] === "$".charCodeAt(0) && scanner.word(end).toLowerCase() === end.toLowerCase()) {
      scanner.position = start;
      return;
    }
  }
}
