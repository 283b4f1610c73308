import { MeshError } from "../error.ts";

/** What a file may ask of a reader. */
export const LIMITS = {
  /** Of a file, of all that it includes or repeats, and of one array that it holds compressed. */
  bytes: 2 ** 31 - 1,
  /** Of files within files, and of XML elements. */
  depth: 32,
  includes: 10_000,
  /** Of the members of all groups, for each byte that was read. */
  membersPerByte: 64,
  /** What deflation can achieve at most. */
  compression: 1032,
};

/** Throws a MeshError if a file of this size cannot be read. */
export function requireReadable(bytes: number, fileName: string): void {
  if (bytes > LIMITS.bytes) throw new MeshError(`${fileName}: it has more than the 2 GiB that fe reads.`);
}
