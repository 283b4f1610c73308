import { unzlibSync } from "fflate";
import { LIMITS } from "../limits.ts";
import type { Scanner } from "../scanner.ts";
import { quote } from "../text.ts";
import { fromBase64 } from "./base64.ts";
import { childrenOf, type XmlElement } from "./xml.ts";

const TYPES = {
  Int8: Int8Array,
  UInt8: Uint8Array,
  Int16: Int16Array,
  UInt16: Uint16Array,
  Int32: Int32Array,
  UInt32: Uint32Array,
  Int64: BigInt64Array,
  UInt64: BigUint64Array,
  Float32: Float32Array,
  Float64: Float64Array,
};

export type Numbers = InstanceType<(typeof TYPES)[Exclude<keyof typeof TYPES, "Int64" | "UInt64">]>;

export const holdsNumbers = (array: XmlElement) => Object.hasOwn(TYPES, array.attributes.get("type") ?? "");

/** Reads the DataArray elements of a file, in whichever form they are stored. */
export class ArrayReader {
  private readonly isBigEndian: boolean;
  private readonly headerBytes: number;
  private readonly compressor?: string;
  private readonly appended?: XmlElement;
  private readonly offsets: readonly number[];

  constructor(
    private readonly scanner: Scanner,
    file: XmlElement,
  ) {
    const below = (element: XmlElement): XmlElement[] => [element, ...element.children.flatMap(below)];
    this.isBigEndian = file.attributes.get("byte_order") === "BigEndian";
    this.headerBytes = file.attributes.get("header_type") === "UInt64" ? 8 : 4;
    this.compressor = file.attributes.get("compressor");
    [this.appended] = childrenOf(file, "AppendedData");
    this.offsets = below(file).flatMap(({ attributes }) =>
      attributes.has("offset") ? Number(attributes.get("offset")) : [],
    );
  }

  /** Throws a MeshError unless the array has so many numbers. That is checked before they are unpacked. */
  read(array: XmlElement, count: number): Numbers {
    const fault = (cause: string) =>
      this.scanner.error(`the array ${quote(array.attributes.get("Name") ?? "")} ${cause}.`, array.start);
    if (!holdsNumbers(array)) throw fault("has no type of number");
    const Type = TYPES[array.attributes.get("type") as keyof typeof TYPES];
    const [format, width] = [array.attributes.get("format"), Type.BYTES_PER_ELEMENT];
    if (format === "ascii") return this.readText(array, count, fault);
    if (count * width > LIMITS.bytes) throw fault("is larger than 2 GiB");
    const stored =
      format === "appended" ? this.appendedOf(array) : fromBase64(this.scanner.bytes.subarray(array.start, array.end));
    const bytes = stored && this.unpack(stored, count * width, fault);
    if (!bytes) throw fault(`is damaged or truncated, or does not hold the ${count} numbers that it should`);
    for (let at = 0; this.isBigEndian && at < bytes.length; at += width) bytes.subarray(at, at + width).reverse();
    if (Type !== BigInt64Array && Type !== BigUint64Array) return new Type(bytes.buffer) as Numbers;
    // Counts and indices lie far below 2⁵³, and BigInts are slow.
    const [words, numbers] = [new Int32Array(bytes.buffer), new Float64Array(bytes.buffer)];
    for (let k = 0; k < count; k++) numbers[k] = (words[2 * k] >>> 0) + 2 ** 32 * words[2 * k + 1];
    return numbers;
  }

  private readText(
    { start, end }: XmlElement,
    count: number,
    fault: (cause: string) => Error,
  ): Float64Array<ArrayBuffer> {
    const { scanner } = this;
    const isShort = () => fault(`does not hold the ${count} numbers that it should`);
    if (2 * count > end - start + 1) throw isShort();
    const values = new Float64Array(count);
    scanner.position = start;
    for (let k = 0; k < count; k++) {
      if (!scanner.hasMore() || scanner.position >= end) throw isShort();
      values[k] = scanner.accept("nan") || scanner.accept("NaN") ? Number.NaN : scanner.real("a number");
    }
    if (scanner.hasMore() && scanner.position < end) throw isShort();
    return values;
  }

  private appendedOf({ attributes }: XmlElement): Uint8Array | undefined {
    const [{ appended }, { bytes }, offset] = [this, this.scanner, Number(attributes.get("offset"))];
    if (!appended || !(offset >= 0)) return undefined;
    const data = bytes.subarray(bytes.indexOf("_".charCodeAt(0), appended.start) + 1);
    if (appended.attributes.get("encoding") === "raw") return data.subarray(offset);
    const next = this.offsets.reduce((least, other) => (other > offset ? Math.min(least, other) : least), Infinity);
    return fromBase64(data.subarray(offset, next < Infinity ? next : data.indexOf("<".charCodeAt(0), offset)));
  }

  /** In a buffer of their own. Nothing unless the header and the data agree with the `length`. */
  private unpack(
    stored: Uint8Array,
    length: number,
    fault: (cause: string) => Error,
  ): Uint8Array<ArrayBuffer> | undefined {
    const { headerBytes: width, isBigEndian, compressor } = this;
    const view = new DataView(stored.buffer, stored.byteOffset, stored.length);
    const word = (k: number) => {
      if ((k + 1) * width > stored.length) return Number.NaN;
      return width === 4 ? view.getUint32(4 * k, !isBigEndian) : Number(view.getBigUint64(8 * k, !isBigEndian));
    };
    if (!compressor)
      return word(0) === length && width + length <= stored.length
        ? new Uint8Array(stored.subarray(width, width + length))
        : undefined;
    if (compressor !== "vtkZLibDataCompressor")
      throw fault(`is packed by ${quote(compressor)}. Save it with zlib, or without`);
    const [blocks, size] = [word(0), word(1)];
    const declared = blocks && (blocks - 1) * size + (word(2) || size);
    if (declared !== length || length > LIMITS.compression * stored.length || !(word(2 + blocks) >= 0))
      return undefined;
    const bytes = new Uint8Array(length);
    for (let k = 0, at = (3 + blocks) * width; k < blocks; at += word(3 + k++)) {
      const room = bytes.subarray(k * size, (k + 1) * size);
      if (!inflate(stored.subarray(at, at + word(3 + k)), room)) return undefined;
    }
    return bytes;
  }
}

/** Returns whether the data were sound, and filled the room. Node's own zlib is several times as fast. */
function inflate(packed: Uint8Array, room: Uint8Array): boolean {
  try {
    // A chunk that is filled to its end makes zlib take another.
    const zlib = globalThis.process?.getBuiltinModule?.("zlib");
    const bytes =
      zlib?.inflateSync(packed, { maxOutputLength: room.length, chunkSize: room.length + 64 }) ??
      unzlibSync(packed, { out: new Uint8Array(room.length) });
    room.set(bytes);
    return bytes.length === room.length;
  } catch {
    return false;
  }
}
