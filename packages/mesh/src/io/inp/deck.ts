import { MeshError } from "../../error.ts";
import { LIMITS, requireReadable } from "../limits.ts";
import { Scanner } from "../scanner.ts";
import { quote, withoutByteOrderMark } from "../text.ts";

/** Gives the bytes of a file that a mesh includes. Its path is relative to the mesh's folder, unless it is absolute. */
export type IncludeReader = (path: string) => Uint8Array | Promise<Uint8Array>;

/** A stretch of a file. */
interface Span {
  readonly scanner: Scanner;
  readonly start: number;
  readonly end: number;
}

/** A keyword line, and the lines of data after it. */
export interface Block {
  /** In capitals and without blanks, as are the names of its parameters. */
  readonly keyword: string;
  readonly parameters: ReadonlyMap<string, string>;
  readonly data: Span[];
  error(cause: string): MeshError;
}

const STAR = 42;

/** The blocks of a deck, with those of the files that it includes in their places. */
export async function readDeck(bytes: Uint8Array, fileName: string, readFile?: IncludeReader): Promise<Block[]> {
  const blocks: Block[] = [];
  const read = { files: 0, bytes: 0 };

  async function include(block: Block, from: readonly string[]): Promise<void> {
    const written = block.parameters.get("INPUT");
    if (!written) throw block.error("*INCLUDE needs INPUT=, the name of a file.");
    if (!readFile) throw block.error(`it includes ${quote(written)}, but there is no readFile to read that with.`);
    if (from.length > LIMITS.depth) throw block.error(`files are included more than ${LIMITS.depth} deep.`);
    if (++read.files > LIMITS.includes) throw block.error(`more than ${LIMITS.includes} files are included.`);
    // Abaqus looks beside the deck, and many writers mean beside the file that includes.
    const places = [...new Set([normalised(written, from[from.length - 1]), normalised(written, "")])];
    let refusal: unknown;
    for (const path of places) {
      const content = await (async () => readFile(path))().catch((error) => {
        refusal ??= error;
      });
      if (!content) continue;
      if (from.includes(path)) throw block.error(`${quote(written)} includes itself.`);
      return split(content, path, [...from, path]);
    }
    throw block.error(`${(refusal as Error).message}`);
  }

  async function split(content: Uint8Array, name: string, from: readonly string[]): Promise<void> {
    read.bytes += content.length;
    requireReadable(read.bytes, `${fileName}, with what it includes`);
    const scanner = new Scanner(withoutByteOrderMark(content), name, { symbols: "," });
    for (let start = 0; start < scanner.bytes.length; start = scanner.position) {
      const end = nextKeyword(scanner.bytes, start);
      blocks.at(-1)?.data.push({ scanner, start, end });
      if (end === scanner.bytes.length) return;
      const block = readKeyword(scanner, end);
      if (block && block.keyword !== "INCLUDE") blocks.push(block);
      const hasInput = block?.parameters.has("INPUT") && ["NODE", "ELEMENT"].includes(block.keyword);
      if (block && (block.keyword === "INCLUDE" || hasInput)) await include(block, from);
    }
  }

  await split(bytes, fileName, [normalised(fileName, "").split("/").at(-1) ?? ""]);
  if (blocks.length === 0) throw new MeshError(`${fileName}: the file has no keyword such as *NODE.`);
  return blocks;
}

/** With forward slashes, and relative to the folder of another path. */
function normalised(path: string, beside: string): string {
  const own = path.replaceAll("\\", "/");
  const parts: string[] = /^(\/|[a-z]:)/i.test(own) ? [] : beside.split("/").slice(0, -1);
  for (const part of own.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== ".") parts.push(part);
  }
  return parts.join("/");
}

/** Where the next star stands that begins its line, but for blanks. */
function nextKeyword(bytes: Uint8Array, start: number): number {
  for (let at = bytes.indexOf(STAR, start); at >= 0; at = bytes.indexOf(STAR, at + 1)) {
    let before = at - 1;
    while (before >= start && (bytes[before] === 32 || bytes[before] === 9)) before--;
    if (before < start || bytes[before] === 10 || bytes[before] === 13) return at;
  }
  return bytes.length;
}

/** Nothing for a comment. It leaves the scanner at the start of the next line. */
function readKeyword(scanner: Scanner, at: number): Block | undefined {
  scanner.position = at;
  const lines = [scanner.restOfLine()];
  scanner.skipLine();
  if (lines[0].startsWith("**")) return undefined;
  // A comma at the end is often left before data, so the next line must also look like parameters.
  while (lines[lines.length - 1].endsWith(",")) {
    const start = scanner.position;
    const next = scanner.restOfLine();
    scanner.skipLine();
    if (/^(?!\*)([^=]*=|generate|internal|unsorted)/i.test(next)) lines.push(next);
    else scanner.position = start;
    if (scanner.position === start) break;
  }
  const [keyword, ...fields] = fieldsOf(lines.join("").slice(1));
  const squeezed = (word: string) => word.replace(/\s/g, "").toUpperCase();
  const parameters = fields.map((field): [string, string] => {
    const [name, ...value] = field.split("=");
    return [squeezed(name), unquoted(value.join("="))];
  });
  if (/[;\t] *\w+ *=/.test(keyword)) throw scanner.error("the parameters of a keyword are separated by commas.", at);
  return {
    keyword: squeezed(keyword),
    parameters: new Map(parameters),
    data: [],
    error: (cause) => scanner.error(cause, at),
  };
}

/** Split at the commas that are not in quotes. */
export function fieldsOf(line: string): string[] {
  const fields: string[] = [];
  let [start, isQuoted] = [0, false];
  for (let at = 0; at < line.length; at++) {
    if (line[at] === '"') isQuoted = !isQuoted;
    if (line[at] !== "," || isQuoted) continue;
    fields.push(line.slice(start, at));
    start = at + 1;
  }
  return [...fields, line.slice(start)];
}

export function unquoted(field: string): string {
  return field.trim().replaceAll('"', "");
}

/** Calls `visit` at the start of each line of data. That reads the line. */
export function forEachLine({ data }: Block, visit: (scanner: Scanner) => void): void {
  for (const { scanner, start, end } of data) {
    scanner.position = start;
    while (scanner.hasMore() && scanner.position < end) visit(scanner);
  }
}

const COMMA = 44;

/** Reads the numbers of a line into a list, from a place on, and returns where they end. An empty field is zero. */
export function readNumbers(
  scanner: Scanner,
  kind: "integer" | "real",
  what: string,
  into: number[],
  from = 0,
): number {
  const { bytes } = scanner;
  let [count, given] = [from, from];
  while (scanner.hasMoreOnLine()) {
    if (bytes[scanner.position] === COMMA) into[count++] = 0;
    else {
      into[count++] = kind === "real" ? scanner.real(what) : scanner.integer(what);
      given = count;
      if (!scanner.hasMoreOnLine()) break;
      if (bytes[scanner.position] !== COMMA)
        throw scanner.error(`expected a comma, but found ${quote(scanner.word(what))}.`);
    }
    scanner.position++;
  }
  return given;
}
