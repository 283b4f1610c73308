import { compile } from "../generated/kernels.ts";

/** The exports of `assembly/index.ts`. Arrays and records are passed by address, which is an array's `byteOffset`. */
export interface Kernels {
  readonly memory: WebAssembly.Memory;
  firstFreeAddress(): number;
  multiplyColumns(
    a: number,
    b: number,
    c: number,
    rows: number,
    columns: number,
    depth: number,
    symmetric: boolean,
  ): void;
  combineRows(matrix: number, vector: number, out: number, rows: number, columns: number): void;
  addOnEachAxis(small: number, matrix: number, count: number): void;
  toMoments(directors: number, count: number, forces: number, size: number): void;
  toSpins(directors: number, count: number, matrix: number, size: number): void;
  addTurning(d: number, f: number, scale: number, matrix: number, size: number, at: number): void;
  addStrains(products: number, count: number, nodal: number, linear: number, quadratic: number, out: number): void;
  fillSlopes(products: number, count: number, moved: number, out: number, size: number): void;
  fillCurvatures(products: number, count: number, forces: number, out: number, size: number): void;
  gatherStrains(terms: number, samples: number, out: number): void;
  spreadForces(terms: number, area: number, forces: number, out: number): void;
  spreadModuli(terms: number, area: number, tangent: number, out: number, size: number): void;
  addDrilling(
    station: number,
    nodal: number,
    shifts: number,
    moved: number,
    stiffness: number,
    at: number,
    forces: number,
    matrix: number,
  ): void;
}

let kernels: Kernels | undefined;
let end = 0;
const lent = new Map<string, Float64Array[]>();

/**
 * Lends arrays in the kernels' memory. All who give the same `purpose`, and ask in the same order, get the same arrays. So
 * what they hold lasts only while one cell is worked on, and the memory need never grow.
 */
export class Scratch {
  readonly kernels: Kernels;
  private readonly arrays: Float64Array[];
  private count = 0;

  constructor(purpose: string) {
    kernels ??= new WebAssembly.Instance(compile()).exports as unknown as Kernels;
    end ||= 8 * Math.ceil(kernels.firstFreeAddress() / 8);
    this.kernels = kernels;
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
