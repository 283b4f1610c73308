import type { Dataset, Group } from "h5wasm";
import { MeshError } from "../../error.ts";
import { LIMITS } from "../limits.ts";
import { decodeName } from "../text.ts";

type Library = typeof import("h5wasm");

/** The little of HDF5 that MED needs. Paths are absolute; one that is needed but missing is a `MeshError`. */
export interface Hdf5 {
  has(path: string): boolean;
  /** The names in a group, sorted; none if there is no such group. */
  children(path: string): string[];
  attribute(path: string, name: string): number | undefined;
  numbers(path: string): Float64Array | Int32Array;
  /** Names that are padded to `width` bytes each. */
  names(path: string, width: number): string[];
}

/** Opens an HDF5 file in memory for the duration of `read`. The library is large, so it is loaded only now. */
export async function withHdf5<Result>(bytes: Uint8Array, fileName: string, read: (file: Hdf5) => Result) {
  const library = await import("h5wasm");
  const module = await library.ready;
  // Nothing is awaited from here on, so concurrent reads cannot meet at this path.
  const path = "/fe-mesh.h5";
  module.FS.writeFile(path, bytes, { canOwn: true } as object);
  try {
    // By default the library prints its errors and carries on.
    module.activate_throwing_error_handler();
    let root: InstanceType<Library["File"]> | undefined;
    try {
      root = new library.File(path, "r");
      return read(wrap(library, root, fileName, bytes.length));
    } finally {
      module.deactivate_throwing_error_handler();
      root?.close();
    }
  } catch (cause) {
    if (cause instanceof MeshError) throw cause;
    // Each error that is thrown through the library costs it some of its stack, and it cannot be loaded anew.
    const words =
      cause instanceof WebAssembly.RuntimeError
        ? "the HDF5 library has crashed, on this file or after thousands of damaged ones. Restart the program."
        : "the file is truncated or damaged, or is not MED: HDF5 cannot read it.";
    throw new MeshError(`${fileName}: ${words}`, { cause });
  } finally {
    module.FS.unlink(path);
  }
}

function wrap(library: Library, root: Group, fileName: string, size: number): Hdf5 {
  const listings = new Map<string, Set<string>>();
  const listing = (path: string): Set<string> => {
    if (!listings.has(path)) {
      const group = path === "" ? root : has(path) ? root.get(path) : null;
      listings.set(path, new Set(group instanceof library.Group ? group.keys() : []));
    }
    return listings.get(path) ?? new Set();
  };
  // To the library a missing path is an error, so each step is looked up in its parent.
  const has = (path: string) => {
    const slash = path.lastIndexOf("/");
    return listing(path.slice(0, slash)).has(path.slice(slash + 1));
  };
  const dataset = (path: string): Dataset => {
    const found = has(path) ? root.get(path) : null;
    if (!(found instanceof library.Dataset)) throw new MeshError(`${fileName}: ${path} is missing.`);
    const claimed = found.metadata.size * found.metadata.total_size;
    if (claimed >= 0 && claimed <= Math.min(LIMITS.bytes, LIMITS.compression * size)) return found;
    throw new MeshError(`${fileName}: ${path} claims ${claimed} bytes, which the file cannot hold.`);
  };
  return {
    has,
    children: (path) => [...listing(path)].sort(),
    attribute(path, name) {
      const owner = root.get(path);
      const value = owner && "attrs" in owner ? owner.attrs[name]?.value : undefined;
      return value === undefined ? undefined : Number(value);
    },
    numbers(path) {
      const { value } = dataset(path);
      if (value instanceof BigInt64Array || value instanceof BigUint64Array) return Float64Array.from(value, Number);
      if (value instanceof Int32Array || value instanceof Float64Array) return value;
      if (ArrayBuffer.isView(value)) return new Float64Array(value);
      throw new MeshError(`${fileName}: ${path} does not hold numbers.`);
    },
    names: (path, width) => splitNames(rawBytes(library, dataset(path)), width),
  };
}

/** MED's versions store text under different HDF5 types, but with the same bytes. */
function rawBytes({ Module }: Library, { metadata, file_id, path }: Dataset): Uint8Array {
  const length = metadata.size * metadata.total_size;
  const pointer = length < 2 ** 30 ? Module._malloc(length + 1) : 0;
  if (pointer === 0) throw new RangeError(`${path} claims ${length} bytes.`);
  try {
    Module.get_dataset_data(file_id, path, null, null, null, BigInt(pointer));
    return Module.HEAPU8.slice(pointer, pointer + length);
  } finally {
    Module._free(pointer);
  }
}

function splitNames(bytes: Uint8Array, width: number): string[] {
  return Array.from({ length: Math.floor(bytes.length / width) }, (_, i) => {
    let end = i * width;
    while (end < (i + 1) * width && bytes[end] !== 0) end++;
    return decodeName(bytes, i * width, end).trimEnd();
  });
}
