import {
  closeSync,
  existsSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, isAbsolute, join } from "node:path";
import { getSystemErrorMap } from "node:util";
import { InputError } from "@fe/model";

/** The file system has refused to take a file, as a full disk does. */
export class WriteError extends InputError {}

const LARGEST = 2 ** 31 - 1;

/** Runs `work`, and turns a complaint of the file system into an error of a `Kind`, which begins with `what`. */
export function onFiles<T>(what: string, work: () => T, Kind = InputError): T {
  try {
    return work();
  } catch (error) {
    const { errno = 0, code } = error as NodeJS.ErrnoException;
    const cause = code === "ERR_INVALID_ARG_VALUE" ? "that is no path" : getSystemErrorMap().get(errno)?.[1];
    throw cause ? new Kind(`${what}: ${cause}`) : error;
  }
}

export function readFile(path: string): Uint8Array {
  return onFiles(`cannot read ${path}`, () => {
    const status = statSync(path);
    // A device could give bytes for ever.
    if (status.isCharacterDevice()) throw new InputError(`cannot read ${path}: it is a device`);
    if (status.size > LARGEST) throw new InputError(`${path}: it has more than the 2 GiB that fe reads`);
    return readFileSync(path);
  });
}

/** Returns what reads the files that another names. Their paths may be written as Windows and macOS let them be. */
export function readerBeside(path: string): (file: string) => Uint8Array {
  return (file) => {
    const [exact, slashed] = [file, file.replaceAll("\\", "/")].map((one) =>
      isAbsolute(one) ? one : join(dirname(path), one),
    );
    return readFile(existsSync(exact) ? exact : (onFiles(`cannot read ${exact}`, () => likeOf(slashed)) ?? exact));
  };
}

/** The one path that differs from this only in letter case, or in how its accents are encoded. */
function likeOf(path: string): string | undefined {
  if (existsSync(path)) return path;
  const folder = dirname(path) === path ? undefined : likeOf(dirname(path));
  const plain = (name: string) => name.normalize().toLowerCase();
  const names = folder ? readdirSync(folder).filter((name) => plain(name) === plain(basename(path))) : [];
  if (names.length > 1) throw new InputError(`${path} may mean ${names.join(" or ")}: spell it as the file is`);
  return folder && names[0] ? join(folder, names[0]) : undefined;
}

/** Ends the name of a file while it is being written. */
export const UNFINISHED = ".fe-unfinished";

/** All at once, or piece by piece. */
export type Content = Uint8Array | string | Generator<string>;

/** The file is either as it was, or whole. */
export function writeAtomically(path: string, content: Content): void {
  const work = () => {
    try {
      let flag = "w";
      for (const piece of typeof content === "string" || content instanceof Uint8Array ? [content] : content) {
        writeFileSync(path + UNFINISHED, piece, { flag });
        flag = "a";
      }
      renameSync(path + UNFINISHED, path);
    } finally {
      rmSync(path + UNFINISHED, { force: true });
    }
  };
  onFiles(`cannot write ${path}`, work, WriteError);
}

/** Its first 128 bytes. None for a folder. */
export function headOf(path: string): Uint8Array {
  if (!statSync(path).isFile()) return new Uint8Array();
  const [head, descriptor] = [new Uint8Array(128), openSync(path, "r")];
  try {
    return head.subarray(0, readSync(descriptor, head));
  } finally {
    closeSync(descriptor);
  }
}
