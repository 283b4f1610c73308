import { bytesOf, concatenated } from "@fe/mesh/internal";
import { InputError } from "@fe/model";
import { decode, ExtensionCodec, encode } from "@msgpack/msgpack";

/** All that a solution needs to go on from a converged step, as plain data. Only the solver should look inside. */
export interface Checkpoint {
  /** That of the step. */
  readonly time: number;
  /** How many steps it comes after, the start and itself included. */
  readonly steps: number;
  readonly [part: string]: unknown;
}

/** Raise it with any change of what a term or a driver saves, and migrate the earlier files in `decodeCheckpoint`. */
const VERSION = 1;
const HEAD = /^fe checkpoint, format (\d+)\n([\da-f]{8})\n/;

/** The index of each is its type in a file. MessagePack would take any other typed array for its bytes. */
const ARRAYS = [
  Float64Array,
  Int32Array,
  Uint16Array,
  Float32Array,
  Uint32Array,
  Int16Array,
  Int8Array,
  Uint8ClampedArray,
  BigInt64Array,
  BigUint64Array,
] as const;
const extensionCodec = new ExtensionCodec();
const OPTIONS = { extensionCodec, ignoreUndefined: true };
const register = (type: number, to: (value: unknown) => Uint8Array | false, from: (bytes: Uint8Array) => unknown) =>
  extensionCodec.register({ type, encode: (value) => to(value) || null, decode: from });

for (const [type, Kind] of ARRAYS.entries()) {
  register(
    type,
    (value) => value instanceof Kind && bytesOf(value),
    (bytes) => new Kind(new Uint8Array(bytes).buffer),
  );
}
register(
  10,
  (value) => value instanceof Map && encode([...value], OPTIONS),
  (bytes) => new Map(decoded(bytes) as [unknown, unknown][]),
);
register(
  11,
  (value) => value instanceof Set && encode([...value], OPTIONS),
  (bytes) => new Set(decoded(bytes) as unknown[]),
);

const decoded = (bytes: Uint8Array) => revived(decode(bytes, OPTIONS));

/** MessagePack has only nil for what is undefined, and gives bytes as views of the whole file. */
function revived(value: unknown): unknown {
  if (value instanceof Uint8Array) return new Uint8Array(value);
  if (value === null) return undefined;
  if (Array.isArray(value)) return value.map(revived);
  if (Object.getPrototypeOf(value ?? 0) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value as object).map(([key, inner]) => [key, revived(inner)]));
}

/** The bytes to store: two lines of text with the version and a checksum, and then MessagePack. */
export function encodeCheckpoint(checkpoint: Checkpoint): Uint8Array {
  const body = encode(checkpoint, OPTIONS);
  return concatenated([`fe checkpoint, format ${VERSION}\n${digestOf(body)}\n`, body]);
}

/** Throws an InputError if the bytes are no checkpoint, are damaged, or come from a newer fe. */
export function decodeCheckpoint(bytes: Uint8Array): Checkpoint {
  const [head, version, digest] = HEAD.exec(String.fromCharCode(...bytes.subarray(0, 64))) ?? [];
  if (!head) throw new InputError("it is no checkpoint of fe");
  if (Number(version) !== VERSION) throw new InputError(`it has the format ${version}, which needs a newer fe`);
  const body = bytes.subarray(head.length);
  if (digestOf(body) !== digest) throw new InputError("it is damaged or truncated");
  return decoded(body) as Checkpoint;
}

/** Eight hexadecimal digits, by FNV-1a. They tell an accident, but not a forgery. */
export function digestOf(...contents: readonly (ArrayBufferView | string)[]): string {
  let hash = 0x811c9dc5;
  for (const content of contents) {
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : bytesOf(content);
    for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  }
  return (hash >>> 0).toString(16).padStart(8, "0");
}
