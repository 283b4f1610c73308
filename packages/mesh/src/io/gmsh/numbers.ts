import type { Scanner } from "../scanner.ts";

/** The numbers of a section, so that one routine reads it as text or as binary. `what` names them in errors. */
export interface Numbers {
  /** A C `int`. */
  integer(what: string): number;
  /** A C `size_t`, as format 4 uses for counts and tags. */
  size(what: string): number;
  /** A finite `double`. */
  real(what: string): number;
  /** Passes over doubles that need not be finite. */
  skipReals(count: number, what: string): void;
  /** Whether the current line has more to read; `undefined` where there are no lines. */
  hasMoreOnLine(): boolean | undefined;
  /** Passes over so many 8-byte words, and returns them. Absent unless the file is binary, 64-bit and little-endian. */
  words?(count: number, what: string): DataView;
}

export function textNumbers(scanner: Scanner): Numbers {
  return {
    integer: (what) => scanner.integer(what),
    size: (what) => scanner.integer(what),
    real: (what) => scanner.real(what),
    skipReals(count, what) {
      for (let i = 0; i < count; i++) scanner.word(what);
    },
    hasMoreOnLine: () => scanner.hasMoreOnLine(),
  };
}

/** Starts at the integer 1 by which a binary file shows its byte order. */
export function binaryNumbers(scanner: Scanner, sizeBytes: number): Numbers {
  const { bytes } = scanner;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const take = (length: number, what: string) => {
    if (scanner.position + length > bytes.length) throw scanner.truncated(what);
    scanner.position += length;
    return scanner.position - length;
  };
  const mark = take(4, "the byte order");
  const littleEndian = view.getInt32(mark, true) === 1;
  if (view.getInt32(mark, littleEndian) !== 1) throw scanner.error("the binary header is damaged.", mark);
  const [low, high] = littleEndian ? [0, 4] : [4, 0];
  return {
    integer: (what) => view.getInt32(take(4, what), littleEndian),
    size(what) {
      const at = take(sizeBytes, what);
      if (sizeBytes === 4) return view.getUint32(at, littleEndian);
      return view.getUint32(at + low, littleEndian) + 2 ** 32 * view.getUint32(at + high, littleEndian);
    },
    real(what) {
      const value = view.getFloat64(take(8, what), littleEndian);
      if (!Number.isFinite(value)) throw scanner.error(`expected ${what}, but found ${value}.`);
      return value;
    },
    skipReals: (count, what) => take(8 * count, what),
    hasMoreOnLine: () => undefined,
    words:
      littleEndian && sizeBytes === 8
        ? (count, what) => new DataView(bytes.buffer, bytes.byteOffset + take(8 * count, what), 8 * count)
        : undefined,
  };
}
