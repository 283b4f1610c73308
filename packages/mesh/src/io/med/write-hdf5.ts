// The little of HDF5 that a MED file needs. The library that reads them cannot write MED's arrays of characters or its
// bit fields.

import { bytesOf, concatenated } from "../bytes.ts";

/** A plain number is a 32-bit integer. */
export type Attribute = number | string | { readonly real: number } | { readonly bits: number };

export interface Item {
  readonly attributes?: Readonly<Record<string, Attribute>>;
  /** Those of a group. */
  readonly children?: Iterable<readonly [string, Item]>;
  /** Whether the order of its children is on record. */
  readonly ordered?: boolean;
  /** That of a dataset. Bytes are names of `width` characters each. */
  readonly data?: Float64Array | Int32Array | Uint8Array;
  readonly width?: number;
}

const NOWHERE = Array(8).fill(255);
const SUPERBLOCK_BYTES = 48;

/** Little-endian. */
const number = (value: number, bytes: number) =>
  Array.from({ length: bytes }, (_, k) => Math.floor(value / 256 ** k) % 256);
const text = (words: string) => [...new TextEncoder().encode(words)];
const integer = (bytes: number) => [0x10, 8, 0, 0, ...number(bytes, 4), 0, 0, ...number(8 * bytes, 2)];
const REAL = [0x11, 0x20, 63, 0, 8, 0, 0, 0, 0, 0, 64, 0, 52, 11, 0, 52, ...number(1023, 4)];
const BITS = [0x14, 0, 0, 0, 4, 0, 0, 0, 0, 0, 32, 0];

/** A file of format 2, whose `note` stands right after the superblock, where nothing points. */
export function writeHdf5(root: Item, note: string): Uint8Array {
  const pieces: Uint8Array[] = [new Uint8Array(SUPERBLOCK_BYTES), Uint8Array.from([...text(note), 10])];
  let end = SUPERBLOCK_BYTES + pieces[1].length;
  const append = (bytes: Uint8Array) => {
    pieces.push(bytes);
    end += bytes.length;
    return end - bytes.length;
  };
  const write = (item: Item): number => {
    const own = item.data ? datasetMessages(item, item.data, append(bytesOf(item.data))) : groupMessages(item, write);
    const attributes = Object.entries(item.attributes ?? {}).map(([name, value]) =>
      message(12, attribute(name, value)),
    );
    const messages = [...own, ...attributes].flat();
    return append(checked([...text("OHDR"), 2, 2, ...number(messages.length, 4), ...messages]));
  };
  const address = write(root);
  const signature = [0x89, ...text("HDF\r\n\x1a\n")];
  pieces[0] = checked([
    ...signature,
    2,
    8,
    8,
    0,
    ...number(0, 8),
    ...NOWHERE,
    ...number(end, 8),
    ...number(address, 8),
  ]);
  return concatenated(pieces);
}

const message = (type: number, content: readonly number[]) => [type, ...number(content.length, 2), 0, ...content];

/** Link information, group information, and a link to each child. */
function groupMessages({ children = [], ordered }: Item, write: (item: Item) => number): number[][] {
  const links = Array.from(children, ([name, child], k) => {
    const spelt = text(name);
    const order = ordered ? number(k, 8) : [];
    return message(6, [1, ordered ? 5 : 1, ...order, ...number(spelt.length, 2), ...spelt, ...number(write(child), 8)]);
  });
  const tracked = ordered ? [3, ...number(links.length, 8), ...NOWHERE] : [0];
  return [message(2, [0, ...tracked, ...NOWHERE, ...NOWHERE]), message(10, [0, 0]), ...links];
}

/** Its extent, its type, that it has no fill value, and where its one block lies. */
function datasetMessages({ width = 1 }: Item, data: NonNullable<Item["data"]>, address: number): number[][] {
  const names = [0x3a, 0, 0, 0, ...number(width, 4), 1, ...number(width, 4), ...integer(1)];
  const type = data instanceof Float64Array ? REAL : data instanceof Int32Array ? integer(4) : names;
  return [
    message(1, [2, 1, 0, 1, ...number(data.length / width, 8)]),
    message(3, type),
    message(5, [3, 0x0a]),
    message(8, [3, 1, ...number(address, 8), ...number(data.byteLength, 8)]),
  ];
}

function attribute(name: string, value: Attribute): number[] {
  const [type, bytes] = encoded(value);
  const [spelt, scalar] = [
    [...text(name), 0],
    [2, 0, 0, 0],
  ];
  const sizes = [spelt, type, scalar].flatMap(({ length }) => number(length, 2));
  return [3, 0, ...sizes, 0, ...spelt, ...type, ...scalar, ...bytes];
}

function encoded(value: Attribute): [type: number[], bytes: Iterable<number>] {
  if (typeof value === "number") return [integer(4), bytesOf(Int32Array.of(value))];
  if (typeof value === "string")
    return [
      [0x13, 0, 0, 0, ...number(text(value).length + 1, 4)],
      [...text(value), 0],
    ];
  return "real" in value ? [REAL, bytesOf(Float64Array.of(value.real))] : [BITS, number(value.bits, 4)];
}

/** With Jenkins's lookup3 hash at its end, as HDF5 wants. */
function checked(bytes: readonly number[]): Uint8Array<ArrayBuffer> {
  const turned = (x: number, by: number) => (x << by) | (x >>> (32 - by));
  const words = new Int32Array(3 * Math.ceil(bytes.length / 12));
  bytesOf(words).set(bytes);
  const state = new Int32Array(3).fill(0xdeadbeef + bytes.length);
  for (let at = 0; at < words.length; at += 3) {
    for (let k = 0; k < 3; k++) state[k] += words[at + k];
    if (at + 3 === words.length) break;
    [4, 6, 8, 16, 19, 4].forEach((by, round) => {
      const [a, b, c] = [round % 3, (round + 1) % 3, (round + 2) % 3];
      state[a] = (state[a] - state[c]) ^ turned(state[c], by);
      state[c] += state[b];
    });
  }
  [14, 11, 25, 16, 4, 14, 24].forEach((by, round) => {
    const [c, b] = [(round + 2) % 3, (round + 1) % 3];
    state[c] = (state[c] ^ state[b]) - turned(state[b], by);
  });
  return Uint8Array.from([...bytes, ...number(state[2] >>> 0, 4)]);
}
