import { Crew } from "@fe/model/internal";
import { compile } from "../generated/kernels.ts";

/** The exports of `assembly/index.ts`. Arrays and records are passed by address, which is an array's `byteOffset`. */
export interface Kernels {
  readonly memory: WebAssembly.Memory;
  readonly output: { readonly value: number };
  readonly strains: { readonly value: number };
  firstFreeAddress(): number;
  begin(
    layout: number,
    large: boolean,
    material: boolean,
    geometric: boolean,
    symmetric: boolean,
    predicts: boolean,
    calm: number,
  ): void;
  strain(): void;
  integrate(): void;
  addOnEachAxis(small: number, matrix: number, count: number): void;
  toSpins(directors: number, count: number, matrix: number, size: number): void;
}

let crew: Crew<Kernels> | undefined;
let end = 0;
const lent = new Map<string, Float64Array[]>();

/**
 * Lends arrays in the kernels' memory. All who give the same `purpose`, and ask in the same order, get the same arrays.
 * So what they hold lasts only while one cell is worked on, and the memory need never grow.
 */
export class Scratch {
  readonly crew: Crew<Kernels>;
  readonly kernels: Kernels;
  private readonly arrays: Float64Array[];
  private count = 0;

  constructor(purpose: string) {
    crew ??= new Crew(compile());
    this.crew = crew;
    this.kernels = crew.kernels;
    end ||= 8 * Math.ceil(this.kernels.firstFreeAddress() / 8);
    this.arrays = lent.get(purpose) ?? [];
    lent.set(purpose, this.arrays);
  }

  /** Arrays that are taken one after another lie so too. */
  readonly take = (length: number): Float64Array => {
    if (this.count === this.arrays.length) {
      this.arrays.push(new Float64Array(this.kernels.memory.buffer, end, length));
      end += 8 * length;
    }
    return this.arrays[this.count++];
  };

  /** Returns the address of a record or a table. */
  store(integers: readonly number[]): number {
    const { buffer, byteOffset } = this.take(Math.ceil(integers.length / 2));
    new Int32Array(buffer, byteOffset).set(integers);
    return byteOffset;
  }
}

/** Returns what cuts one array after another from some room. */
export function slicer(room: Float64Array): (length: number) => Float64Array {
  let used = 0;
  return (length) => {
    used += length;
    return room.subarray(used - length, used);
  };
}
