import { type Kernels, kernelModule } from "./kernels.ts";

const PAGE_BYTES = 65536;
const MEBIBYTE = 2 ** 20;
/** One page short of 4 GiB, so that the end of every block is still a 32-bit address. */
export const ADDRESS_LIMIT = 2 ** 32 - PAGE_BYTES;
/** Making a memory costs more than a small factorisation, so a few small ones are kept for the next. */
const SPARE_COUNT = 4;
const SPARE_BYTES = 8 * MEBIBYTE;
const spares: Workspace[] = [];

/** The factors do not fit in the 4 GiB that WebAssembly can address, or the system refuses the memory. */
export class OutOfMemoryError extends Error {
  override readonly name = "OutOfMemoryError";
  /** A lower bound on the memory that the work needs. */
  readonly bytes: number;

  constructor(bytes: number, options?: ErrorOptions) {
    const obstacle = bytes > ADDRESS_LIMIT ? "WebAssembly addresses only 4096 MiB" : "the system does not grant them";
    const cure = "Use a coarser mesh, a part of the model that symmetry allows, or MUMPS on several machines.";
    super(`The linear solver needs at least ${Math.ceil(bytes / MEBIBYTE)} MiB, but ${obstacle}. ${cure}`, options);
    this.bytes = bytes;
  }
}

/**
 * Throws an OutOfMemoryError if so many bytes are more than can be addressed, or than the machine or its container has.
 */
export function requireMemory(bytes: number): void {
  const { process } = globalThis;
  const machine = bytes > SPARE_BYTES ? process?.getBuiltinModule?.("os").totalmem() : undefined;
  const container = bytes > SPARE_BYTES ? process?.constrainedMemory?.() : undefined;
  if (bytes > Math.min(ADDRESS_LIMIT, machine || Infinity, container || Infinity)) throw new OutOfMemoryError(bytes);
}

/** Rounds up to whole cache lines. */
export function aligned(bytes: number): number {
  return Math.ceil(bytes / 64) * 64;
}

/** A WebAssembly memory with its kernels. Growing it invalidates views, so hold on to addresses instead. */
export class Workspace {
  readonly memory: WebAssembly.Memory;
  readonly kernels: Kernels;
  /** The first address that `allocate` has not handed out. */
  end = 0;

  /** Workers may outlive their use of a memory, so one that is `forWorkers` is never a spare. */
  static acquire(forWorkers: boolean): Workspace {
    const workspace = (forWorkers ? undefined : spares.pop()) ?? new Workspace(forWorkers);
    workspace.end = aligned(workspace.kernels.firstFreeAddress());
    return workspace;
  }

  private constructor(private readonly forWorkers: boolean) {
    // An unshared memory detaches its buffer as it grows. From then on V8 checks every typed array of the program for
    // that, which slows their loops by up to three quarters.
    const shared = typeof SharedArrayBuffer === "function";
    this.memory = new WebAssembly.Memory({ initial: 1, maximum: ADDRESS_LIMIT / PAGE_BYTES, shared });
    const instance = new WebAssembly.Instance(kernelModule(shared), { env: { memory: this.memory } });
    this.kernels = instance.exports as unknown as Kernels;
  }

  /** Returns the address of a block with arbitrary contents. */
  allocate(bytes: number): number {
    const address = this.end;
    this.growTo(address + aligned(bytes));
    this.end += aligned(bytes);
    return address;
  }

  /** Lends a block to some work. It is freed afterwards, with all that the work has allocated. */
  borrow<Result>(bytes: number, work: (address: number) => Result): Result {
    const { end } = this;
    try {
      return work(this.allocate(bytes));
    } finally {
      this.end = end;
    }
  }

  store(array: Int32Array | Float64Array): number {
    const address = this.allocate(array.byteLength);
    (array instanceof Int32Array ? this.integers(address, array.length) : this.doubles(address, array.length)).set(
      array,
    );
    return address;
  }

  /** Pages cost nothing until they are written. */
  growTo(bytes: number): void {
    const missing = bytes - this.memory.buffer.byteLength;
    if (missing <= 0) return;
    if (bytes > ADDRESS_LIMIT) throw new OutOfMemoryError(bytes);
    try {
      this.memory.grow(Math.ceil(missing / PAGE_BYTES));
    } catch (cause) {
      throw new OutOfMemoryError(bytes, { cause });
    }
  }

  integers(address: number, length: number): Int32Array {
    return new Int32Array(this.memory.buffer, address, length);
  }

  doubles(address: number, length: number): Float64Array {
    return new Float64Array(this.memory.buffer, address, length);
  }

  /** Returns the bytes that are now for the garbage collector, which alone can unmap a memory. */
  release(): number {
    const bytes = this.memory.buffer.byteLength;
    if (this.forWorkers || bytes > SPARE_BYTES || spares.length === SPARE_COUNT) return bytes;
    spares.push(this);
    return 0;
  }
}

/**
 * The collector does not count shared memory, so it would be in no hurry. It does count an ordinary buffer of the same
 * size, which takes no pages, since it is never written. Call this with no reference to the memory left.
 */
export function promptCollection(bytes: number): void {
  try {
    new ArrayBuffer(bytes);
  } catch {
    // The engine collects all garbage before it refuses a buffer, which serves as well.
  }
}
