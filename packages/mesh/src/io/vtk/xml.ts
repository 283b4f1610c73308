import { LIMITS } from "../limits.ts";
import type { Scanner } from "../scanner.ts";
import { decodeName, quote } from "../text.ts";

/** An element, with the place of the text before its first child or its end. */
export interface XmlElement {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: XmlElement[];
  start: number;
  end: number;
}

const [OPEN, CLOSE] = [60, 62];
const LONGEST_TAG = 2 ** 16;
const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

/**
 * The tree of a VTK file. That is no XML for other parsers: its text is too long for a string, and its AppendedData,
 * with which this stops, may be raw bytes. Declarations are passed over, so that no entity is ever expanded.
 */
export function readXml(scanner: Scanner): XmlElement {
  const { bytes } = scanner;
  const open: XmlElement[] = [{ name: "", attributes: new Map(), children: [], start: 0, end: 0 }];
  for (let at = bytes.indexOf(OPEN); at >= 0; at = bytes.indexOf(OPEN, at)) {
    const [parent, start] = [open[open.length - 1], at];
    at = endOfTag(scanner, start);
    const tag = decodeName(bytes, start + 1, at - 1);
    // ParaView puts notes on an array before or after its text.
    if (isBlank(bytes, parent.start, parent.end)) [parent.start, parent.end] = [scanner.position, start];
    scanner.position = at;
    if (/^[?!]/.test(tag)) continue;
    if (tag.startsWith("/")) {
      if (tag.slice(1).trim() !== parent.name || open.length === 1)
        throw scanner.error(`${quote(`<${tag}>`)} closes nothing that is open.`, start);
      open.pop();
      continue;
    }
    const pairs = Array.from(tag.matchAll(/\s([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g));
    const attributes = new Map(pairs.map(([, name, first, second]) => [name, unescaped(first ?? second)]));
    const element = { name: /^[^\s/]*/.exec(tag)?.[0] ?? "", attributes, children: [], start: at, end: at };
    parent.children.push(element);
    if (element.name === "AppendedData") return open[0];
    if (!tag.endsWith("/") && open.push(element) > LIMITS.depth)
      throw scanner.error(`elements are nested more than ${LIMITS.depth} deep.`, start);
  }
  if (open.length > 1) throw scanner.truncated(`</${open[open.length - 1].name}>`);
  return open[0];
}

function isBlank(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[at] > 32) return false;
  return true;
}

function endOfTag(scanner: Scanner, start: number): number {
  const { bytes } = scanner;
  const isComment = decodeName(bytes, start, Math.min(bytes.length, start + 4)) === "<!--";
  for (let at = start + 1, quoting = 0; at < Math.min(bytes.length, start + LONGEST_TAG); at++) {
    const byte = bytes[at];
    if (!isComment && (byte === 34 || byte === 39) && (quoting === 0 || quoting === byte)) quoting ^= byte;
    if (byte === CLOSE && (isComment ? bytes[at - 1] === 45 && bytes[at - 2] === 45 : quoting === 0)) return at + 1;
  }
  throw scanner.error("a tag has no end. The file may be truncated.", start);
}

function unescaped(text: string): string {
  return text.replace(/&(?:#x([\da-f]{1,5})|#(\d{1,6})|(\w+));/gi, (whole, hex, decimal, name) => {
    if (name) return Object.hasOwn(ENTITIES, name) ? ENTITIES[name] : whole;
    return String.fromCodePoint(hex ? Number.parseInt(hex, 16) : Number(decimal));
  });
}

export function childrenOf(element: XmlElement | undefined, name: string): XmlElement[] {
  return element?.children.filter((child) => child.name === name) ?? [];
}
